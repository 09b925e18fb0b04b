import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { Finder } from '../../../src/core/steps/finding/finder';
import { readGlob } from '../../../src/core/match/glob/glob';
import { capability, needs } from '../../support/capabilities';
import { attempt, inWorkspace } from '../../support/direct';
import { holdsInFull } from '../../support/property';
import { empty } from '../../support/random-project';
import { sandbox, write } from '../../support/sandbox';

const ROUTES = [
  '[id]',
  '[...slug]',
  '[[...all]]',
  '[user-id]',
  '(auth)',
  '(.)a',
  '@modal',
  '$id',
  '+page.js',
  '[id].js',
];
const NAMES = [
  'a',
  'b',
  'i',
  'ab',
  'a.js',
  'b.map',
  '.a',
  '.js',
  'c5',
  'c10',
  'c03',
  'a b',
  '{a}',
  'a+',
  '!a',
  'é',
  '😀',
  ']',
  '-',
];
/** Each is spelled the same in a script as in a step. */
const PIECES = [
  ...['a', 'b', 'c', '.js', '.map', '.a', '+', '+page', '@modal', '\\$id', 'a\\ b', '\\!a', 'é', '{a}'],
  ...['*', '*', '*', '?', '**', '[ab]', '[!a]', '[^a]', '[a-c]', '[]a]', '[a-]', '[[:digit:]]', '[![:alpha:]]'],
  ...['[id]', '[...slug]', '[[...all]]', '[user-id]', '\\[id\\]', '\\[*\\]', '\\(auth\\)', '\\(*', '\\{a\\}'],
  ...['{a,b}', '{a,}', '{1..10}', '{01..05}', '{a..c}', '{*.js,*.map}', '{**/*.js,**/*.map}', '{a/*,{b,i}}'],
];
const GROUPS = ['@(a|b)', '+(a|b)', '?(a)b', '*(a|b).js', '!(a)', '!(*.js)', '@(*.js|[!a])'];

const tree = fc.array(fc.array(fc.constantFrom(...ROUTES, ...NAMES, 'a', 'b'), { minLength: 1, maxLength: 4 }), {
  minLength: 20,
  maxLength: 40,
});
const name = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join('')),
  },
  { weight: 4, arbitrary: fc.constantFrom('**', '*') },
  fc.constantFrom(...GROUPS),
);
const glob = fc
  .array(name, { minLength: 1, maxLength: 3 })
  .map((names) => names.join('/'))
  // An empty name would make it absolute, or end it in a directory.
  .filter((text) => !/(^|\/)(\{a,\})+(\/|$)/.test(text));

function matchedByBash(globs) {
  const loops = globs.map((one) => `for f in ${one}; do [[ -f $f ]] && echo "$f"; done; echo //`);
  const input = ['shopt -s globstar dotglob nullglob extglob', ...loops].join('\n');
  const lists = execFileSync('bash', { input, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } }).split(
    '//\n',
  );
  return lists.map((list) => [...new Set(list.split('\n').filter(Boolean))].sort());
}

// The bash of macOS is too old for it.
const GLOBSTAR = capability(
  'bash with globstar',
  () => !!execFileSync('bash', ['-O', 'globstar', '-c', 'echo'], { stdio: 'pipe' }),
);

describe('globs', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);

  needs(GLOBSTAR, 'names that differ by case', 'any character in a name').it(
    'match what bash matches with globstar and dotglob',
    async () => {
      let withMatches = 0;
      await holdsInFull(60, tree, fc.array(glob, { minLength: 30, maxLength: 30 }), async (paths, globs) => {
        empty(sandbox.project);
        for (const names of paths) {
          try {
            write({ [names.join('/')]: '' });
          } catch {
            // A file is where a directory would be, or the reverse.
          }
        }
        const theirs = matchedByBash(globs);
        await inWorkspace(async (workspace) => {
          for (const [i, one] of globs.entries()) {
            const found = await new Finder(workspace).find(readGlob(one).readings.slice(0, 1));
            const ours = found.map(({ at }) => at.typed).filter((path) => fs.statSync(path).isFile());
            expect(ours.sort(), one).to.deep.equal(theirs[i]);
            if (ours.length === 0) continue;
            withMatches++;
            expect(await attempt(workspace, `there should be ${ours.length} files matching "${one}"`)).to.equal(
              undefined,
            );
            expect((await attempt(workspace, `there should be no files matching "${one}"`)).message).to.include(
              'expected none',
            );
          }
        });
      });
      expect(withMatches).to.be.above(300);
    },
  );
});
