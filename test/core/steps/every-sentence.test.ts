// Runs each example of the step reference, and makes each assertion fail.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { pack } from 'tar-stream';
import { createTree, memoryFs } from '../../../src/index';
import { catalog } from '../../../src/addons';
import { exampleOf } from '../../../src/core/steps/catalog';
import { has, needs } from '../../support/capabilities';
import { STRACE, TERMINAL } from '../../support/commands';
import { EVERY_OPTION } from '../../support/foreign-run';
import { imageOwnedBy } from '../../support/owners';
import { OTHER_PLATFORMS } from '../../support/platforms';
import { files, put, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';

const STEPS = catalog.steps();
const BUILD = { 'app.js': 'console.log(1)', 'manifest.json': '{"hash":"3f2b8c1e","files":["app.js"]}' };
const under = (directory) =>
  Object.fromEntries(Object.entries(BUILD).map(([name, text]) => [`${directory}/${name}`, text]));
const remove = (name) => () => fs.rmSync(name, { recursive: true });

function fixture() {
  write({ 'notes.txt': 'hello', 'Cargo.toml': '[package]\nname = "demo"\n', ...under('dist'), ...under('expected') });
  for (const name of ['notes.txt', 'dist/app.js']) fs.chmodSync(name, 0o644);
  fs.utimesSync('notes.txt', 1000, 1000);
  if (has('links')) fs.symlinkSync('dist', 'latest');
}

const FIXTURE_IN_MEMORY = '- notes.txt: hello\n- dist/app.js\n- latest \'link:"dist"\'';

const HELLO = 'When I run `node -p "\'hello\'"`';
const prints = (text) => `When I run \`node -p "'${text}'"\``;
const GOODBYE = `When I run \`node -e "console.log('goodbye'); console.error('oops'); process.exitCode = 3"\``;
const OTHER_SCREEN = `${prints('goodbye')} in a terminal`;
const ECHOES = 'When I run `node -e process.stdin.pipe(process.stdout)` interactively';
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { stdio: 'pipe' });

async function release() {
  const archive = pack();
  for (const [name, text] of Object.entries(under('dist'))) archive.entry({ name }, text);
  archive.finalize();
  write({ 'release.tgz': gzipSync(await buffer(archive)) });
}

const saves = (code) => put({ 'save.js': `const fs = require('fs'); ${code}` });
const SAVES = [
  TEMPORARY,
  put({ 'notes.txt': 'hello' }),
  saves("fs.writeFileSync('new', 'bye'); fs.renameSync('new', 'notes.txt')"),
];
const SAVE = 'When I run `node save.js`';
const SWALLOWS = saves("try { fs.writeFileSync('notes.txt', 'bye'); } catch {}");

/** What an example needs besides the fixture. */
const PREPARATIONS = [
  [/^(wherever-|before-or-after|fault-for-commands)/, SAVES],
  [/^(nothing-written-outside|replaced-atomically)$/, [...SAVES, 'Given commands are traced', SAVE]],
  [/^owner$/, [imageOwnedBy(0, 0)]],
  [/^unchanged$/, ['Given I remember the files']],
  [/^changes$/, ['Given I remember the files', remove('notes.txt')]],
  [/^(unchanged-in|not-rewritten)$/, ['Given I remember the files in "dist"']],
  [/^(changes-in|rewritten)$/, ['Given I remember the files in "dist"', remove('dist/app.js')]],
  [/^(press|pipe-in-file)$/, [ECHOES]],
  [/^screen-/, [`${HELLO} in a terminal`]],
  [/^open-archive$/, [release]],
  [/^open-revision$/, [() => [git('init'), git('add', '.'), git('commit', '-m', 'First')]]],
  [/^(aruba-)?(stop|terminate)-(named-)?command/, ['When I run `node dist/app.js` in the background']],
  [/^send-signal/, [files({ 'server.js': 'process.stdin.resume()' }), 'When I run `node server.js` interactively']],
  [/^(type|close-stdin|stop-command)$/, [ECHOES]],
  [/^output-data/, [`When I run \`node -p "JSON.stringify({ name: 'demo', private: true })"\``]],
  [
    /^(wait-for-output-of-one|aruba-exit-status-of|aruba-single-quoted)/,
    [files({ 'main.js': 'console.log("hello")' }), 'When I run `node main.js`'],
  ],
  [/^(wait-for-(output|stream)|exit-(status|code)|(aruba-)?(pass-or-fail|output-))/, [HELLO]],
];

const OTHER_APP = files({ 'dist/app.js': 'debugger; SECRET' });
const OTHER_NOTES = files({ 'notes.txt': 'help' });
const OTHER_MANIFEST = files({ 'dist/manifest.json': '{"hash":"x","files":["other.js"]}' });

/** For each assertion: what breaks its example, and what the message must then say. */
const FAILURES = {
  'wherever-killed': [SWALLOWS, 'killed in writeFile("notes.txt"), point 2 of 4', 'neither as before nor as after'],
  'wherever-killed-block': [
    saves("fs.unlinkSync('notes.txt'); fs.writeFileSync('notes.txt', '')"),
    'point 2 of 3',
    '- notes.txt',
  ],
  'wherever-fails': [SWALLOWS, 'met EIO in writeFile("notes.txt"), point 1 of 3', 'exited with status 0'],
  'wherever-fails-block': [SWALLOWS, 'point 1 of 3', 'does not contain "EIO"'],
  'before-or-after': [SWALLOWS, '"notes.txt" is neither as before nor as after', /now: +empty/],
  'nothing-written-outside': ['When I run `node -e "fs.mkdirSync(os.homedir() + \'/stray\')"`', 'stray: made by node'],
  'replaced-atomically': [
    'When I run `node -e "fs.truncateSync(\'notes.txt\')"`',
    'not replaced atomically',
    'written by node',
  ],
  'file-exists': [remove('dist/app.js'), '"dist/app.js" does not exist', '"dist" holds: manifest.json'],
  'directory-exists': [remove('dist'), '"dist" does not exist'],
  'symlink-exists': ['Given there is a symlink "latest" to "expected"', 'links to "expected", expected "dist"'],
  absent: [files({ 'dist/.env': '' }), '"dist/.env" should not exist, but there is a file'],
  exists: [files({ 'dist/.env': '' }), '"dist/.env" should not exist, but there is a file'],
  empty: [files({ 'notes.txt': '' }), '"notes.txt" should not be empty, but it is'],
  executable: ['Given file "notes.txt" permission is 0654', 'should not be executable, but its permission is 0654'],
  'content-is-text': [OTHER_NOTES, '- hello\n+ help'],
  permission: ['Given file "dist/app.js" permission is 0600', 'permission is 0600, expected 0644'],
  size: [
    () => write({ 'dist/noise': crypto.getRandomValues(new Uint8Array(2000)) }),
    'gzipped, expected at most 1,500 bytes',
    /bytes {2}noise/,
  ],
  'glob-size': [
    () => write({ 'dist/noise.js': crypto.getRandomValues(new Uint8Array(2000)) }),
    'gzipped, expected at most 1,500 bytes',
    /bytes {2}dist\/noise\.js/,
  ],
  owner: [imageOwnedBy(0, 20), '"bin/app" in "image" fs is owned by 0:20, expected 0:0'],
  checksum: [OTHER_NOTES, '- 5d41402abc4b2a76b9719d911017c592', '+ 657f8b8da628ef83cf69101b6817150a'],
  newer: [
    () => fs.utimesSync('dist/app.js', 999, 999),
    'is not newer than "notes.txt"',
    '1970-01-01T00:16:39.000Z  "dist/app.js"',
  ],
  content: [OTHER_NOTES, '- hello\n+ help'],
  'binary-content': [OTHER_NOTES, 'byte offset 3. The size is 4 bytes; expected 5 bytes', '- 6c 6f\n+ 70'],
  'content-matches': [OTHER_APP, 'does not contain', 'debugger; SECRET'],
  'content-fully-matches': [files({ 'dist/app.js': 'console.log(1); more' }), 'does not fully match', '+ ; more'],
  contains: [OTHER_APP, 'should not contain "debugger"', 'line 1: debugger; SECRET'],
  'contains-block': [OTHER_APP, 'does not contain "console.log"'],
  data: [OTHER_MANIFEST, '(2 differences)', '$.files[0]: is "other.js", expected "app.js"'],
  'data-containing': [OTHER_MANIFEST, '$.files: has no item "app.js"; it is ["other.js"]'],
  'data-jsonc-or-toml': [OTHER_MANIFEST, 'is not the expected JSONC', '$.files[0]: is "other.js", expected "app.js"'],
  'data-jsonc-or-toml-containing': [
    files({ 'Cargo.toml': '[package]\nname = "demo"\npublish = false' }),
    '$.package.publish: should be absent, is false',
  ],
  'exact-tree': [files({ 'dist/extra': '' }), '"dist" is not the expected tree (1 difference)', '+ extra   unexpected'],
  'contained-tree': [OTHER_APP, 'The working directory does not contain the expected tree', '+ debugger; SECRET'],
  'glob-count': [files({ 'dist/a/.b.map': '' }), '1 file matches "dist/**/*.map", expected none', 'dist/a/.b.map'],
  'glob-contains': [OTHER_APP, '"SECRET" should not be in 1 of 2 files', 'dist/app.js: line 1'],
  'same-as': [OTHER_APP, 'is not the same as "expected"', '- console.log(1)'],
  snapshot: [OTHER_APP, 'does not match the snapshot', '+ debugger', 'CUCUMBER_FS_UPDATE=1'],
  unchanged: [OTHER_NOTES, 'have changed (1 difference)', '+ help'],
  changes: [OTHER_APP, 'Not in the table', '| modified | dist/app.js |'],
  accessed: [
    (workspace) => workspace.nodeFs('mem').writeFileSync('report.txt', ''),
    'was written by the code under test',
  ],
  'not-same-as': [files({ 'dist/app.js': 'hello' }), '"notes.txt" is the same as "dist/app.js", and should not be'],
  'unchanged-in': [OTHER_APP, 'Files in "dist" have changed', '+ debugger'],
  'changes-in': [OTHER_MANIFEST, 'Not in the table', 'manifest.json'],
  'not-rewritten': [files(under('dist')), '2 files in "dist" should not', 'app.js   written with the same bytes'],
  rewritten: [OTHER_MANIFEST, 'Not in the table:\n  manifest.json   modified'],
  'lines-in-any-order': [OTHER_NOTES, 'lacks 1 of 1 whole line', '- "hello"   (nearest: "help")'],
  'output-lines-in-any-order': [prints('hello there'), 'lacks 1 of 1 whole line', 'nearest: "hello there"'],
  'output-lines-in-any-order-of-one': [GOODBYE, 'lacks 1 of 1 whole line', 'goodbye'],
  'data-ndjson-containing': [OTHER_MANIFEST, 'other.js'],
  'paths-exist': [remove('dist/app.js'), '$.files[0]: "app.js": there is no "dist/app.js"'],
  references: [remove('dist/app.js'), 'dist/manifest.json:1: "app.js": there is no "dist/app.js"'],
  'for-seconds': [remove('dist/app.js'), 'of 0.1 seconds: "dist/app.js" does not exist'],
  'for-seconds-block': [remove('dist/app.js'), 'of 0.1 seconds', 'app.js   missing'],
  'for-every-file': [files({ 'dist/b.js': 'x'.repeat(1001) }), 'fails for 1 of 2 files', '"dist/b.js" is 1,001 bytes'],
  'for-every-file-block': [files({ 'dist/b.json': '{}' }), 'dist/b.json:', '$.hash: missing'],
  within: [remove('dist/app.js'), 'After 0.1 seconds: "dist/app.js" does not exist'],
  'within-block': [remove('dist/app.js'), 'After 0.1 seconds', 'app.js   missing'],
  'screen-contains': [OTHER_SCREEN, 'The screen does not contain "hello"', 'screen:\n    goodbye'],
  'screen-contains-block': [OTHER_SCREEN, 'The screen does not contain "hello"'],
  'screen-is': [OTHER_SCREEN, 'The screen is not the expected text', '- hello\n+ goodbye'],
  'screen-snapshot': [OTHER_SCREEN, 'The screen (+) does not match the snapshot', '+ goodbye', 'CUCUMBER_FS_UPDATE=1'],
  'exit-status': [GOODBYE, 'exited with status 3, expected exit status 0', 'oops'],
  'pass-or-fail': [GOODBYE, 'exited with status 3'],
  'pass-or-fail-with': [prints('other'), 'does not contain "hello"', 'other'],
  'pass-or-fail-with-block': [GOODBYE, 'exited with status 3'],
  'output-contains': [GOODBYE, 'The stdout is not the expected text', '+ goodbye'],
  'output-contains-block': [GOODBYE, '+ goodbye'],
  'output-empty': [GOODBYE, 'The stderr should be empty', 'oops'],
  'output-matches': [GOODBYE, 'does not match /^hel+o$/', 'goodbye'],
  'output-matches-block': [GOODBYE, 'does not match /^hel+o$/'],
  'exit-code': [GOODBYE, 'exited with status 3, expected exit status 0'],
  'output-matches-in-stream': [GOODBYE, 'The stdout does not match /^hel+o$/'],
  'output-matches-in-stream-block': [GOODBYE, 'The stdout does not match /^hel+o$/'],
  'output-contains-of-one': [GOODBYE, 'The stdout of the last command is not the expected', '- hello\n+ goodbye'],
  'output-contains-of-one-block': [GOODBYE, '- hello\n+ goodbye'],
  'output-empty-of-one': [GOODBYE, 'The stderr of the last command should be empty', 'oops'],
  'output-matches-of-one': [GOODBYE, 'The stdout of the last command does not match'],
  'output-matches-of-one-block': [GOODBYE, 'The stdout of the last command does not match'],
  'output-is-empty': [GOODBYE, 'The stderr should be empty', 'oops'],
  'output-is-empty-of-one': [GOODBYE, 'The stderr of the last command should be empty'],
  'output-data': [GOODBYE, 'The stdout cannot be read as JSON: line 2', 'the stdout of the last command'],
  'output-data-of-one': [prints('{}'), '$.name: missing, expected "demo"'],
  'output-snapshot': [GOODBYE, 'The stdout (+) does not match the snapshot', '+ goodbye'],
  'output-snapshot-of-one': [GOODBYE, '- hello', '+ goodbye'],
  'aruba-output-lines': [GOODBYE, 'lacks 1 of 1 line', 'does not contain "hello"'],
  'aruba-output-lines-of-one': [GOODBYE, 'lacks 1 of 1 line'],
  'aruba-output-size': [GOODBYE, 'is 13 bytes long, expected 6 bytes'],
  'aruba-output-size-of-one': [GOODBYE, 'is 13 bytes long, expected 6 bytes'],
  'aruba-exit-status-of': [GOODBYE, 'No command "node main.js" has been run', "console.log('goodbye')"],
  'aruba-pass-or-fail-without': [prints('goodbye'), 'should not contain "goodbye"'],
  'aruba-pass-or-fail-without-block': [GOODBYE, 'exited with status 3'],
  'aruba-pass-or-fail-with-quotes': [
    `When I run \`node -p 'process.argv[1]' 'unknown option "--all"'\``,
    'line 1: unknown option "--all"',
  ],
  'aruba-pass-or-fail-matching': [prints('other'), 'does not match /^hel+o$/'],
  'aruba-single-quoted': [GOODBYE, 'does not contain "hello"', 'goodbye'],
  'aruba-single-quoted-block': [GOODBYE, 'No command "node main.js" has been run'],
  'aruba-exists': [remove('dist/app.js'), 'does not exist'],
  'aruba-all-exist': [remove('notes.txt'), '1 of 2 paths failed', '"notes.txt" does not exist'],
  'aruba-path-matches': [() => ['dist', 'expected'].forEach((name) => remove(name)()), 'No path matches', 'notes.txt'],
  'aruba-sized-file-exists': [OTHER_NOTES, 'is 4 bytes, expected 5 bytes'],
  'aruba-contains': [OTHER_NOTES, '+ help'],
  'aruba-contains-block': [OTHER_NOTES, '+ help'],
  'aruba-matches': [OTHER_NOTES, 'does not match /^hel+o$/', 'help'],
  'aruba-equal': [OTHER_APP, 'is not equal to', '+ debugger'],
  'aruba-permissions': ['Given file "notes.txt" permission is 0600', 'permission is 0600'],
};

/** What the machine must have for an example. Where the disk lacks links or modes, it runs in memory. */
const NEEDS = [
  [/symlink/, 'links'],
  [/^(executable|permission|aruba-permissions)$/, 'modes'],
  [/^screen-|in-terminal$/, TERMINAL],
  [/^open-revision$/, 'git'],
  [/^run-script/, 'sh'],
  [/^(trace-commands|nothing-written-outside|replaced-atomically)$/, STRACE],
];

describe('every sentence', () => {
  const onDisk = scenarios({ options: EVERY_OPTION }, [fixture]);
  const inMemory = scenarios({ options: { ...EVERY_OPTION, defaultFilesystem: memoryFs } }, [
    (workspace) => createTree(workspace.locate('.'), FIXTURE_IN_MEMORY),
  ]);
  beforeEach(() => write({ 'snapshots/greeting.txt': 'hello\n', 'snapshots/screen.txt': 'hello\n' }));
  beforeEach(() => write({ ...under('snapshots/dist'), 'fixtures/blog/post.md': '' }));

  for (const step of STEPS) {
    const text = step.id === 'platform' ? step.example.replace('Windows', OTHER_PLATFORMS.at(-1)) : step.example;
    const example = `${exampleOf(step)[0].split(' ')[0]} ${text}`;
    const wanted = NEEDS.filter(([ids]) => ids.test(step.id)).map(([, name]) => name);
    const needsMemory = wanted.some((name) => ['links', 'modes'].includes(name) && !has(name));
    const { passes, fails } = needsMemory ? inMemory : onDisk;
    const { it } = needsMemory ? needs() : needs(...wanted);
    const preparation = PREPARATIONS.find(([ids]) => ids.test(step.id))?.[1] ?? [];

    // A fault must fire.
    const after = step.id === 'fault-for-commands' ? [SAVE] : [];

    it(`${step.id}: the example passes`, () => passes(...preparation, example, ...after));
    if (step.kind !== 'assertion') continue;
    it(`${step.id}: the example can fail`, () => {
      const [sabotage, ...phrases] = FAILURES[step.id];
      const kept = /^(output-matches|output-lines|aruba-output-lines|aruba-exit-status-of|aruba-single-quoted)/.test(
        step.id,
      )
        ? []
        : preparation;
      return fails([...kept, sabotage, example.replace('within 5', 'within 0.1')], ...phrases);
    });
  }

  /** Every way of reading a sentence's notation, with plain values in its places. */
  function spellings(shown) {
    const choice = /\[([^[\]]*)\]|\(([^()]*)\)|\w+(?:\|\w+)+| FS|… /.exec(shown);
    if (!choice)
      return [
        shown
          .replace('N UNIT', '2 kB')
          .replace(/\bN\b/g, '2')
          .replace('press KEY', 'press Enter')
          .replace(/ MODE$/, ' 0644')
          .replace('"D"…', '"D"')
          .replace(/ASSERTION/, 'file "P" should contain "x"'),
      ];
    const fixed = {
      ' FS': ['', ' in "a" fs', ' in "a" filesystem', ' in "a" file system'],
      '… ': ['', 'I ', 'the ', 'the current user '],
    }[choice[0]];
    const options = fixed ?? (choice[1] === undefined ? (choice[2] ?? choice[0]).split('|') : ['', choice[1]]);
    return options.flatMap((option) => spellings(shown.replace(choice[0], () => option)));
  }

  it('matches exactly one definition in each of its spellings, with every set on', () => {
    const standsIn = ({ id }) => id.startsWith('aruba-single-quoted');
    const all = STEPS.flatMap((step) =>
      [
        ...(standsIn(step) ? [] : spellings(step.sentence.shown)),
        step.example.split('\n')[0].replace(step.id === 'before-or-after' ? /^.*?, / : '', ''),
      ].map((text) => ({
        step,
        text,
      })),
    );
    expect(all.length).to.be.above(700);
    for (const { step, text } of all) {
      expect(
        STEPS.filter(({ sentence }) => sentence.pattern.test(text)).map(({ id }) => id),
        text,
      ).to.deep.equal([step.id]);
    }
  });

  it('about commands matches exactly one definition with single quotes too', () => {
    const texts = catalog
      .topics()
      .filter(
        ({ title, option }) =>
          /commands|aruba/.test(option) && !/creating|asserting|single quotes|Kills|Tracing/.test(title),
      )
      .flatMap(({ steps }) =>
        steps.filter(({ id }) => !/^aruba-(pass-or-fail-with-quotes|set-environment-variable)$/.test(id)),
      )
      .flatMap(({ sentence }) => spellings(sentence.shown).filter((text) => text.includes('"')));
    expect(texts.length).to.be.above(200);
    for (const text of texts) {
      for (const quoted of [text.replaceAll('"', "'"), text.replace(/"(\w+)"/, "'$1'")]) {
        const ids = STEPS.filter(({ sentence }) => sentence.pattern.test(quoted)).map(({ id }) => id);
        expect(ids.join(), quoted).to.match(/^aruba-single-quoted[\w-]*$/);
      }
    }
  });

  it('has an id of its own', () => {
    expect(new Set(STEPS.map(({ id }) => id)).size).to.equal(STEPS.length);
  });

  it('takes no subject that turns it into a check, or that is over three words', () => {
    for (const text of [
      'I should change "a" permission to 0644',
      'I do not reset working directory',
      'we never change current directory to "a"',
      'a b c d reset current directory',
    ]) {
      expect(
        STEPS.filter(({ sentence }) => sentence.pattern.test(text)),
        text,
      ).to.deep.equal([]);
    }
  });
});
