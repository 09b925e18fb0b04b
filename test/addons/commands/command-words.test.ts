import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import fc from 'fast-check';
import { Variables } from '../../../src/core/util/variables';
import { lastCommand } from '../../../src/index';
import { splitLine } from '../../../src/addons/commands/shell-words';
import { needs } from '../../support/capabilities';
import { holds } from '../../support/property';
import { files, scenarios, TEMPORARY } from '../../support/run';
import { isWindows } from '../../support/sandbox';

const VALUE = `a "b" && \\n 'c' $V`;
const variables = new Variables(new Map([['V', () => VALUE]]));
const splitter = (hasSeparators) => (typed, escapes) =>
  splitLine({ typed, variables, escapes }, { hasSeparators }).map(({ text }) => text);
const [split, splitOnWindows] = [splitter(false), splitter(true)];
const wordsIn = (shell, line) =>
  execFileSync(shell, ['-c', `printf '%s\\0' ${line}`], { encoding: 'utf8', env: { ...process.env, V: VALUE } })
    .split('\0')
    .slice(0, -1);

describe('the words of a command', () => {
  needs('sh').it('are those that sh finds', () => {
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

  needs('bash').it("are those that bash finds in $'…', and where one quote follows another", () => {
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

  it('keep the backslashes of a path on Windows, and every escape that a shell needs', () => {
    for (const path of String.raw`bin\cli.js .\a\..\_b\é\1 C:\new\@x \\host\share\a --out=\\host\c$\a src\*.js a\**\*.js dist\ `
      .trim()
      .split(' '))
      expect(splitOnWindows(`x ${path}`), path).to.deep.equal(['x', path]);
    expect(splitOnWindows(String.raw`"C:\a b\c" "\\host\a b" $V\dist`)).to.deep.equal([
      'C:\\a b\\c',
      '\\\\host\\a b',
      `${VALUE}\\dist`,
    ]);
    expect(splitOnWindows(String.raw`x bin\cli.js a\\new`, 'read')).to.deep.equal(['x', 'bin\\cli.js', 'a\\new']);
    const portable = String.raw`x a\ b \"c\" \'d\' \$V \; \|\| \&\& \* \~ \# \(e\) f\\g \\\\h\\i "\\n" 'j\k' $'\t'`;
    expect(splitOnWindows(portable)).to.deep.equal(split(portable));
    expect(split(String.raw`node bin\cli.js`)).to.deep.equal(['node', 'bincli.js']);
  });

  it("name a file as the platform's own shell would", () =>
    scenarios({ options: { commands: true } }, [TEMPORARY]).passes(
      files({ 'bin/cli.js': 'console.log("separator")', 'bincli.js': 'console.log("escape")' }),
      'When I successfully run `node bin\\cli.js`',
      `Then the output should contain exactly "${isWindows ? 'separator' : 'escape'}"`,
    ));

  it('hold a directory as it is, and so that code, JSON and a script can read it', () =>
    scenarios({ options: { commands: true } }, [TEMPORARY]).passes(
      files({ 'new/a': 'found' }),
      'When I successfully run `node -p "process.argv[1] === process.cwd()" $CWD`',
      "And I successfully run `node -p \"fs.readFileSync('$CWD/new/a', 'utf8')\"`",
      'And I successfully run `node -p "fs.readdirSync(JSON.parse(process.argv[1]).in)[0]" \'{"in":"$CWD"}\'`',
      'And I run the following script:\n#!/usr/bin/env node\nconsole.log(require("fs").readdirSync("$CWD/new")[0])',
      'Then the output should contain exactly "true\\nfound\\nnew\\na"',
    ));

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

  it('is explained where it sets a variable', () =>
    fails('When I run `A="b c" node -v`', 'was not found', 'I set the environment variable "A" to "b c"'));
});
