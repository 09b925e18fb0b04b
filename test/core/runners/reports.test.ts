import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { CUCUMBER, link, start } from '../../support/process';
import { files, inTemporary, scenarios, TEMPORARY } from '../../support/run';
import { read, write } from '../../support/sandbox';

const [RED, GREEN, YELLOW, PLAIN] = [31, 32, 33, 39].map((code) => `\x1b[${code}m`);
const FILES = { 'out/extra': '', 'out/page': '+ same\n<b>&amp;\x1b[35m\n' };
const TREE = '- gone\n- page: "+ same\\nold\\n"';
const STEP = 'Then there should be only these files in "out":';

describe('reports', () => {
  async function cucumber(variables, ...args) {
    write({
      ...FILES,
      'features/fs.js': "require('cucumber-fs/register');",
      'features/f.feature': `Feature: F\nScenario: S\n${STEP}\n"""\n${TREE}\n"""`,
    });
    const env = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...variables };
    return (await start([CUCUMBER, ...args], { env }).ended).stdout;
  }

  it('colour the signs in the terminal, and nothing in files', async () => {
    link();
    const output = await cucumber({ FORCE_COLOR: '1' }, '-f', 'json:r.json', '-f', 'junit:r.xml');
    for (const line of [`${GREEN}+ extra`, `${RED}- gone`, `${YELLOW}~ page`, `${RED}      - old`])
      expect(output).to.include(line);
    expect(output).to.include(`${GREEN}      + <b>&amp;\\x1b[35m`).and.include(`${PLAIN}        + same`);
    expect(output).to.include(`${PLAIN}  - extra`).and.not.include('\x1b[35m');
    for (const file of ['r.json', 'r.xml'])
      expect(read(file))
        .to.include('+ extra')
        .and.not.match(/\x1b|\\u001b|\[3[129]m/);
  });

  it("follow NO_COLOR and Cucumber's own setting", async () => {
    link();
    const enabled = (value) => ['--format-options', `{"colorsEnabled":${value}}`];
    const [piped, on, refused] = await Promise.all([
      cucumber({}),
      cucumber({}, ...enabled(true)),
      cucumber({ NO_COLOR: '1' }, ...enabled(true)),
    ]);
    expect(piped).to.include('+ extra').and.not.include('\x1b');
    expect(on).to.include(`${GREEN}+ extra`);
    expect(refused).to.include(`${RED}+ extra`);
  });

  it('give the HTML report colours, in which content cannot be markup', async () => {
    const { attachments } = await inTemporary.fails([files(FILES), `${STEP}\n${TREE}`], '+ extra');
    const [{ body, mediaType }] = attachments;
    expect([attachments.length, mediaType]).to.deep.equal([1, 'text/x.cucumber.log+plain']);
    expect(body)
      .to.include(`${GREEN}+ extra`)
      .and.not.match(/[<&](?!\x1b\[1m)/);
    expect(stripVTControlCharacters(body)).to.include('+ <b>&amp;\\x1b[35m').and.not.include('To accept');
  });

  it('attach nothing that the message shows', async () => {
    const { fails } = scenarios({ options: { commands: true } }, [TEMPORARY]);
    const names = async (...steps) => (await fails(steps, /./)).attachments.map(({ fileName }) => fileName);
    expect(await names('Then there should be only these files:\n- a')).to.deep.equal([]);
    const printing = (lines) => `When I run \`node -p "Array(${lines}).fill(1).join(os.EOL)"\``;
    expect(await names(printing(2), 'Then the exit status should be 1')).to.deep.equal([]);
    expect(await names(printing(40), 'Then the exit status should be 1')).to.deep.equal(['commands.txt']);
  });
});
