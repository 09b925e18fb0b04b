// Crosses each negative sentence with each syntax that a writer may use in it. None may pass while the forbidden thing is there.
import { expect } from 'chai';
import { Session } from '../../../src/addons/commands/session';
import { catalog } from '../../../src/addons';
import { needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { files, scenarios } from '../../support/run';
import { isWindows, write } from '../../support/sandbox';

const NEGATIVES = catalog
  .steps()
  .filter(({ kind, sentence }) => kind === 'assertion' && /\b(no|not)\b/.test(sentence.shown));
const LOG = 'start\ntoken=123\nend';
const PRINTS = 'When I run `node -e "process.stdout.write(fs.readFileSync(\'dist/app.12.log\'))"`';
const IN_MEMORY = 'When I copy "dist" to "/dist" in "mem" fs';

const { passes, fails } = scenarios(
  { options: { aruba: true, variables: { OUT: 'dist', KEY: 'token', OTHER: 'none' } } },
  [() => write({ 'dist/app.12.log': LOG, 'twin.log': LOG, 'other.log': 'other' })],
);

/**
 * For each kind of place in a sentence, and each syntax: a spelling that means the forbidden thing,
 * what the failure then says, and a spelling with which the step passes. Without that, the syntax is always refused.
 */
const FINDS = 'app.12.log';
const BACKSLASH = isWindows ? FINDS : 'backslash';
const SYNTAXES = {
  'forbidden path': {
    plain: ['dist/app.12.log', FINDS, 'dist/app.13.log'],
    placeholder: ['dist/app.<regexp:\\d+/>.log', FINDS, 'dist/app.<regexp:\\d{3}/>.log'],
    'misspelt placeholder': ['dist/app.<regex:\\d+/>.log', 'read as a placeholder', 'dist/app.<regex:x/>.log'],
    glob: ['dist/*.{log,map}', 'read as a glob', 'dist/*.{css,map}'],
    escape: ['dist\\app.12.log', BACKSLASH, 'dist\\other'],
    variable: ['$OUT/app.12.log', FINDS, '$OUT/other'],
    'unknown variable': ['$OTU/app.12.log', 'Did you mean "$OUT"?'],
  },
  'existing path': {
    plain: ['dist/app.12.log', FINDS, 'other.log'],
    placeholder: ['dist/app.<regexp:\\d+/>.log', FINDS, '<regexp:o.*/>.log'],
    'misspelt placeholder': ['dist/app.<regex:\\d+/>.log', /does not exist|read as a placeholder/],
    glob: ['dist/*.log', /In a path, \* is part of a name|read as a glob/],
    escape: ['dist\\app.12.log', BACKSLASH],
    variable: ['$OUT/app.12.log', FINDS, '$OUT/../other.log'],
    'unknown variable': ['$OTU/app.12.log', '$OTU'],
  },
  glob: {
    plain: ['dist/app.12.log', FINDS, 'other.lo[g]'],
    placeholder: ['dist/app.<regexp:\\d+/>.log', 'has a placeholder'],
    'misspelt placeholder': ['dist/app.<regex:\\d+/>.log', 'has a placeholder'],
    glob: ['{**/*.map, **/app.{1..20}.log}', FINDS, 'o*.log'],
    escape: ['dist\\app.12.log', 'backslash'],
    variable: ['$OUT/*', FINDS, '$OUT/../o*'],
    'unknown variable': ['$OTU/*', 'Did you mean "$OUT"?'],
  },
  text: {
    plain: ['token=123', 'token=123', 'token=4'],
    placeholder: ['token=<regexp:\\d+/>', 'token=123', 'token=<regexp:\\d{4}/>'],
    'misspelt placeholder': ['token=<regex:\\d+/>', 'read as a placeholder', 'token=<regex:x/>'],
    anchors: ['<regexp:^token=\\d+$/>', 'at each line', '<regexp:^oken/>'],
    // Only a path is ever a glob: comments and Markdown are full of stars.
    glob: ['token=<regexp:.*/>', 'token=123', 'token=*'],
    escape: ['start\\ntoken', 'start', 'start\\nend'],
    variable: ['$KEY=123', 'token=123', '$OTHER=123'],
  },
  'whole text': {
    plain: ['start\\ntoken=123\\nend', 'exactly', 'start'],
    placeholder: ['start\\ntoken=<regexp:\\d+/>\\nend', 'exactly', 'start\\n<regexp:\\d+/>'],
    'misspelt placeholder': ['start<regex:(?s).*/>', 'read as a placeholder', 'start<regex:x/>'],
    variable: ['start\\n$KEY=123\\nend', 'exactly', 'start\\n$OTHER=123\\nend'],
  },
  expression: {
    plain: ['\\d\\d', /12/, '\\d{5}x'],
    placeholder: ['<regexp:1\\d/>', /12/, '<regexp:7\\d{9}/>'],
    glob: ['*.log', 'not a regular expression'],
    escape: ['\\x31\\x32', /12/, '\\x31\\tx'],
    variable: ['$KEY|$OUT', /token|dist/, '$OTHER'],
  },
};

const inBlock = (text) => text.replaceAll('\\n', '\n');
const quotedAndExactly = (subject) => ({
  text: (text) => `${subject} should not contain "${text}"`,
  'whole text': (text) => `${subject} should not contain exactly "${text}"`,
});
const blockAndExactly = (subject) => ({
  text: (text) => `${subject} should not contain:\n${inBlock(text)}`,
  'whole text': (text) => `${subject} should not contain exactly:\n${inBlock(text)}`,
});
const LAST = 'the stdout of the last command';
const matching = (start) => ({ given: [PRINTS], expression: (source) => `${start} /${source}/` });
const matchingBlock = (start) => ({ given: [PRINTS], expression: (source) => `${start}:\n${source}` });
const silent = (step) => ({ given: ['When I run `node -e 0`'], step, breaks: [PRINTS, 'should be empty'] });
const noLines = (subject) => ({
  given: [PRINTS],
  text: (text) => `${subject} should not contain all of these lines:\n| other |\n| ${text} |`,
});
const touch = (action) => (workspace) => {
  const { readFileSync, writeFileSync } = workspace.nodeFs('mem');
  if (action === 'read') readFileSync('/dist/app.12.log');
  else writeFileSync('/dist/app.12.log', '');
};

/** For each negative: the sentence with each of its places filled in. `given` comes first. A row with `breaks` has no place. */
const ROWS = {
  absent: { 'forbidden path': (path) => `there should be no file "${path}"` },
  exists: { 'forbidden path': (path) => `directory "${path}" should not exist` },
  empty: { given: [files({ 'dist/app.12.log': '' })], 'existing path': (path) => `file "${path}" should not be empty` },
  executable: {
    given: ['Given file "dist/app.12.log" permission is 0755'],
    'existing path': (path) => `file "${path}" should not be executable`,
  },
  contains: {
    'existing path': (path) => `file "${path}" should not contain "token"`,
    text: (text) => `file "twin.log" should not contain "${text}"`,
  },
  'contains-block': {
    'existing path': (path) => `file "${path}" should not contain:\ntoken`,
    text: (text) => `file "twin.log" should not contain:\n${inBlock(text)}`,
  },
  'glob-count': {
    given: [() => require('node:fs').rmSync('other.log')],
    glob: (glob) => `there should be no files matching "${glob}"`,
  },
  'glob-contains': {
    glob: (glob) => `no file matching "${glob}" should contain "token"`,
    text: (text) => `no file matching "*.log" should contain "${text}"`,
  },
  unchanged: {
    given: ['Given I remember the files'],
    step: 'no files should have changed',
    breaks: [files({ x: '' }), 'have changed'],
  },
  'unchanged-in': {
    given: ['Given I remember the files in "dist"'],
    step: 'no files in "dist" should have changed',
    breaks: [files({ 'dist/x': '' }), 'have changed'],
  },
  'not-rewritten': {
    given: ['Given I remember the files in "dist"'],
    step: 'no files in "dist" should have been rewritten',
    breaks: [files({ 'dist/app.12.log': LOG }), 'written with the same bytes'],
  },
  'not-same-as': { 'existing path': (path) => `file "twin.log" should not be the same as "${path}"` },
  accessed: {
    given: [IN_MEMORY, 'And there is a file "/other.log" in "mem" fs', touch('read'), touch('write')],
    'forbidden path': (path) => `file "${path}" in "mem" fs should not have been written`,
    'existing path': (path) => `file "${path}" in "mem" fs should not have been read`,
  },
  'screen-contains': { given: [`${PRINTS} in a terminal`], text: quotedAndExactly('the screen').text },
  'screen-contains-block': { given: [`${PRINTS} in a terminal`], text: blockAndExactly('the screen').text },
  'exit-status': {
    given: [PRINTS],
    step: 'the exit status should not be 3',
    breaks: ['When I run `node -e process.exit(3)`', 'status 3'],
  },
  'output-contains': { given: [PRINTS], ...quotedAndExactly('the output') },
  'output-contains-block': { given: [PRINTS], ...blockAndExactly('the stdout') },
  'output-empty': {
    given: ['When I run `node -e 0`'],
    step: 'the output should not contain anything',
    breaks: [PRINTS, 'should be empty'],
  },
  'output-matches': { given: [PRINTS], expression: (source) => `the output should not match /${source}/` },
  'output-matches-block': { given: [PRINTS], expression: (source) => `the output should not match:\n${source}` },
  'exit-code': {
    given: [PRINTS],
    step: 'the exit code should not be 3',
    breaks: ['When I run `node -e process.exit(3)`', 'status 3'],
  },
  'output-contains-of-one': { given: [PRINTS], ...quotedAndExactly(LAST) },
  'output-contains-of-one-block': { given: [PRINTS], ...blockAndExactly(LAST) },
  'output-empty-of-one': silent(`${LAST} should not contain anything`),
  'output-matches-in-stream': matching('the stdout should not match'),
  'output-matches-in-stream-block': matchingBlock('the stdout should not match'),
  'output-matches-of-one': matching(`${LAST} should not match`),
  'output-matches-of-one-block': matchingBlock(`${LAST} should not match`),
  'output-is-empty': {
    // No later command can empty it, but dropping colour codes does.
    given: ['Given I keep colour codes', 'When I run `node -e "process.stdout.write(\'\\x1b[m\')"`'],
    step: 'the stdout should not be empty',
    breaks: [(workspace) => void (workspace.state(Session).keepsColours = false), 'should not be empty'],
  },
  'output-is-empty-of-one': {
    given: [PRINTS],
    step: `${LAST} should not be empty`,
    breaks: ['When I run `node -e 0`', 'should not be empty'],
  },
  'aruba-output-lines': noLines('the output'),
  'aruba-output-lines-of-one': noLines(LAST),
  'aruba-exit-status-of': {
    given: [
      files({ 'main.js': 'process.exit(+require("fs").existsSync("ran"))' }),
      'When I run `node main.js`',
      "And I run `node -e \"fs.writeFileSync('ran', '')\"`",
    ],
    step: 'the exit status of `node main.js` should not be 1',
    breaks: ['When I run `node main.js`', 'status 1'],
  },
  'aruba-pass-or-fail-without': {
    given: [PRINTS],
    text: (text) => `it should not pass with "${text}"`,
    'whole text': (text) => `it should not pass with exactly "${text}"`,
  },
  'aruba-pass-or-fail-without-block': {
    given: [PRINTS],
    text: (text) => `it should not pass with:\n${inBlock(text)}`,
    'whole text': (text) => `it should not pass with exactly:\n${inBlock(text)}`,
  },
  'aruba-pass-or-fail-with-quotes': {
    given: [PRINTS],
    text: (text) => `it should not pass with "${text}<regexp:"?/>"`,
  },
  'aruba-pass-or-fail-matching': matchingBlock('it should not pass matching'),
  'aruba-exists': { 'forbidden path': (path) => `a file named "${path}" should not exist` },
  'aruba-all-exist': { 'forbidden path': (path) => `the following files should not exist:\n| ${path} |` },
  'aruba-path-matches': { expression: (source) => `a file matching %r<${source}> should not exist` },
  'aruba-sized-file-exists': {
    'forbidden path': (path) => `a ${LOG.length} byte file named "${path}" should not exist`,
  },
  'aruba-contains': {
    'existing path': (path) => `the file "${path}" should not contain "token"`,
    ...quotedAndExactly('the file "twin.log"'),
  },
  'aruba-contains-block': {
    'existing path': (path) => `the file "${path}" should not contain:\ntoken`,
    ...blockAndExactly('the file "twin.log"'),
  },
  'aruba-matches': {
    'existing path': (path) => `the file "${path}" should not match /token/`,
    expression: (source) => `the file "twin.log" should not match /${source}/`,
  },
  'aruba-equal': { 'existing path': (path) => `the file "twin.log" should not be equal to file "${path}"` },
  'aruba-permissions': {
    given: ['Given file "dist/app.12.log" permission is 0600'],
    'existing path': (path) => `the file "${path}" should not have permissions "0600"`,
  },
};

/** What the machine must have for a row. */
const NEEDS = [
  [/^(executable|aruba-permissions)$/, 'modes'],
  [/^screen-/, TERMINAL],
];

/** What a sentence's notation shows, and the kinds of place of which its row must then have one. */
const PLACES = [
  // A remembered directory must be named as it was, or the step is refused.
  [/^(?!no files).*"[PQD]"/, ['forbidden path', 'existing path']],
  [/"GLOB"/, ['glob']],
  [/"TEXT"/, ['text']],
  [/\[ exactly\]/, ['whole text']],
  [/RE/, ['expression']],
  [/:$/, Object.keys(SYNTAXES)],
];

describe('every negative sentence', () => {
  it('has a row, with each of its places', () => {
    expect(Object.keys(ROWS)).to.have.members(NEGATIVES.map(({ id }) => id));
    for (const { id, sentence } of NEGATIVES) {
      expect(Object.keys(ROWS[id]), id).to.include.oneOf([...Object.keys(SYNTAXES), 'breaks']);
      for (const [shown, kinds] of PLACES)
        if (shown.test(sentence.shown)) expect(Object.keys(ROWS[id]), id).to.include.oneOf(kinds);
    }
  });

  for (const { id, sentence } of NEGATIVES) {
    const { given = [], step, breaks, ...places } = ROWS[id] ?? {};
    const { it } = needs(...NEEDS.filter(([ids]) => ids.test(id)).map(([, name]) => name));
    const check = (text) => {
      expect(text.split('\n')[0]).to.match(sentence.pattern);
      return `Then ${text}`;
    };
    if (breaks) {
      it(id, async () => {
        await passes(...given, check(step));
        await fails([...given, breaks[0], check(step)], breaks[1]);
      });
    }
    for (const [place, fill] of Object.entries(places)) {
      it(`${id}, in its ${place}`, async () => {
        const syntaxes = Object.values(SYNTAXES[place]);
        for (const [forbidden, phrase] of syntaxes) await fails([...given, check(fill(forbidden))], phrase);
        await passes(...given, ...syntaxes.flatMap(([, , harmless]) => (harmless ? [check(fill(harmless))] : [])));
      });
    }
  }
});
