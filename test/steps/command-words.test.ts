import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import fc from 'fast-check';
import { Variables } from '../../src/base/variables';
import { lastCommand } from '../../src/index';
import { wordsOf } from '../../src/operations/commands/words';
import { holds } from '../support/property';
import { scenarios, TEMPORARY } from '../support/run';
import { onPosix } from '../support/sandbox';

const VALUE = `a "b" && \\n 'c' $V`;
const variables = new Variables(new Map([['V', () => VALUE]]));
const split = (typed, escapes) => wordsOf({ typed, variables, escapes });
const wordsIn = (shell, line) =>
  execFileSync(shell, ['-c', `printf '%s\\0' ${line}`], { encoding: 'utf8', env: { ...process.env, V: VALUE } })
    .split('\0')
    .slice(0, -1);

describe('the words of a command', () => {
  onPosix('are those that sh finds', () => {
    const some = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 4 }).map((list) => list.join(''));
    const escapes = [...'\\"\'$` \tan0&;#*\n'].map((character) => `\\${character}`);
    const piece = fc.oneof(
      some('a', 'n', '033', 'é', '😀', '=', '-', ' ', '\t', ...escapes),
      some(...'a\\"$` &|;*\n').map((text) => `'${text}'`),
      some(..."a' &|;*\n", '${V}-', ...escapes.filter((escape) => escape !== '\\\\'), '\\\\a').map(
        (text) => `"${text}"`,
      ),
      fc.constant('"\\\\"'),
    );
    return holds(300, fc.array(piece, { maxLength: 6 }), async (pieces) => {
      const line = `x ${pieces.join('')}`;
      expect(split(line), line).to.deep.equal(wordsIn('sh', line));
    });
  });

  onPosix("are those that bash finds in $'…', and where one quote follows another", () => {
    for (const line of [`"\\$x" 'a\\\\b'"c" a\\\\\\\\"b"`, `$'a\\tb\\'\\\\n' 'x\\n'$'\\x41' $"a b" \\$'a\\n' "$"'a'`])
      expect(split(line), line).to.deep.equal(wordsIn('bash', line));
  });

  it('keep a value whole, and an escaped name plain, in any quotes', () => {
    for (const escapes of [undefined, 'read'])
      expect(split(`x $V '$V' "$V" \\$V '\\$V' "\\$V"`, escapes)).to.deep.equal([
        'x',
        VALUE,
        VALUE,
        VALUE,
        '$V',
        '$V',
        '$V',
      ]);
  });

  it("have Aruba's escapes, but for code that reads its own", () => {
    const read = {
      [String.raw`'a\nb' "c\td"`]: ['a\nb', 'c\td'],
      [String.raw`a\nb\tc \e \033`]: ['a', 'b', 'c', '\x1b', '\x1b'],
      [String.raw`'\033[31mred\e[0m'`]: ['\x1b[31mred\x1b[0m'],
      [String.raw`"it's\nAnn's" "/a\n/b" "src/a\nsrc/b/c" 'a \"b\"'`]: [
        "it's\nAnn's",
        '/a\n/b',
        'src/a\nsrc/b/c',
        'a "b"',
      ],
      [String.raw`-c 'echo "a\n"\necho b'`]: ['-c', 'echo "a\\n"\necho b'],
    };
    for (const [line, words] of Object.entries(read))
      expect(split(`x ${line}`, 'read').slice(1), line).to.deep.equal(words);
    for (const line of [
      String.raw`-e "console.log('a\nb')"`,
      String.raw`-e "console.log(\"a\nb\")"`,
      String.raw`-e 'console.log('\''a\nb'\'')'`,
      String.raw`-e "text.split(/\n/g)" "/\n/.test(text)"`,
      String.raw`'{"a": "b\"\nc"}' 's/,/\n/g' ':a;N;s|\n| |'`,
      String.raw`"a\\nb" 'a\\nb' a\\nb $'a\\nb' '\[a\]' \"a b\"`,
      String.raw`"C:\temp\new" -c 'echo \"a\"'`,
    ])
      expect(split(`x ${line}`, 'read'), line).to.deep.equal(split(`x ${line}`));
  });

  it('reach the program with escapes read only under aruba', async () => {
    const gives = (stdout) => async (workspace) => expect((await lastCommand(workspace)).stdout).to.equal(stdout);
    const length = "When I run `node -p process.argv[1].length 'a\\nb'`";
    await scenarios({ options: { commands: true } }).passes(length, gives('4\n'));
    await scenarios({ options: { aruba: true } }).passes(
      length,
      gives('3\n'),
      'When I successfully run `node -e "console.log(\'a\\nb\')"`',
      gives('a\nb\n'),
    );
  });
});

describe("a shell's syntax in a command", () => {
  const { passes, fails } = scenarios({ options: { commands: true, variables: { AND: '&&' } } }, [TEMPORARY]);

  it('is refused where it joins commands', async () => {
    for (const operator of ['&&', '||']) {
      for (const how of ['', ' in the background', ' in "."'])
        await fails(`When I run \`node -v ${operator} x\`${how}`, `has ${operator}`, 'I run the following commands:');
    }
  });

  it('warns where it stays a word', async () => {
    const operators = {
      '| b': '|',
      '>b': '>',
      '< b': '<',
      '>> b': '>>',
      '2>&1': '>&',
      '; b': ';',
      'a&&b': '&&',
      '&': '&',
      '$(b)': '$(',
    };
    const { warnings } = await passes(
      ...Object.keys(operators).map((text) => `When I successfully run \`node -v ${text}\``),
    );
    for (const [text, operator] of Object.entries(operators))
      expect(warnings).to.include(
        `\`node -v ${text}\` runs without a shell, so the program gets "${operator}" as plain text`,
      );
  });

  it('is plain text in quotes, in a value and in a URL', async () => {
    const { warnings } = await passes('When I successfully run `node -v \'&&\' "|" \\; \\|\\| $AND a?b=1&c=2 *`');
    expect(warnings).to.equal('');
  });

  onPosix('is explained where it sets a variable', () =>
    fails('When I run `A="b c" node -v`', 'was not found', 'I set the environment variable "A" to "b c"'),
  );
});
