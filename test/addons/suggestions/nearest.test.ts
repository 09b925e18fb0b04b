// The guesses are model-labelled. A line is a step, and after "=>" a part of the sentence that was meant.
import { expect } from 'chai';
import { catalog } from '../../../src/addons';
import { nearestSentences } from '../../../src/addons/suggestions/nearest';
import { allForms } from '../../../src/addons/suggestions/forms';
import { run, runFeature } from '../../support/run';
import { read } from '../../support/sandbox';

function textsFor(line, known = {}) {
  const [, keyword, text] = /^(\w+) (.*)/.exec(line);
  const suggestions = nearestSentences(text, { isUnderThen: keyword === 'Then', ...known });
  expect(suggestions.length, line).to.be.at.most(3);
  for (const { step, text } of suggestions) {
    expect(text, line).to.match(step.sentence.pattern);
    if (keyword === 'Then') expect(step.kind, `${line}: ${text}`).to.equal('assertion');
  }
  return suggestions.map(({ text }) => text);
}

function wrongIn(file) {
  return read(`${__dirname}/${file}`)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(' => '))
    .filter(([line, meant]) => (meant ? !textsFor(line).some((text) => text.includes(meant)) : textsFor(line).length))
    .map(([line]) => line);
}

describe('the nearest sentences', () => {
  it('hold the one that was meant, and are none for other subjects', () => {
    expect(wrongIn('guesses.txt')).to.deep.equal([]);
    expect(wrongIn('more-guesses.txt'), 'the known misses').to.deep.equal([
      'Then the file "v.txt" should read "1.2"',
      'When I run the CLI with "--help"',
      'Given I export "DEBUG" as "1"',
      'Given the environment is "staging"',
    ]);
  });

  it('put the words of a sweep right', () => {
    expect(textsFor('Then whenever `a` is killed there should be a file "b"')).to.deep.equal([
      'wherever `a` is killed, there should be a file "b"',
    ]);
    expect(textsFor('Then wherever `a` fails with EIO, it should fail')).to.deep.equal([
      'wherever `a` meets EIO, it should fail',
    ]);
  });

  it('take the flag of an expression inside', () => {
    expect(textsFor('Then the output should match /done/i')[0]).to.equal('the output should match /(?i)done/');
    expect(textsFor('Then file "a" should match /done/gi').join()).to.include('<regexp:(?i)done/>');
  });

  it('are none where every sentence would say something else', () => {
    for (const line of [
      'Then I delete the file "a.txt"',
      'Then I create a file "a.txt"',
      'When I do not delete the file "a.txt"',
      'When I delete the files in "dist/a"',
      'When I remove "x" from the file "a.txt"',
      'Then file "a.txt" should be older than "b.txt"',
      'Then the file "a.txt" should be unchanged',
    ])
      expect(textsFor(line), line).to.deep.equal([]);
  });

  it('keep a negative, a direction and an exact check', () => {
    const all = {
      'Then the file "a" is never created': ['file "a" should not exist', 'there should be no file "a"'],
      'Then the file "a" is not missing': ['file "a" should exist', 'there should be a file "a"'],
      'Then the command should not fail': ['it should pass'],
      'When I copy to "b.txt" from "a.txt"': ['I copy "a.txt" to "b.txt"'],
      'Then the content of "a.txt" is "x"': ['there should be a file "a.txt" with content "x"'],
      'Then the folder "d" does not contain a file "a"': [
        'file "d/a" should not exist',
        'there should be no file "d/a"',
      ],
    };
    for (const [line, texts] of Object.entries(all)) expect(textsFor(line), line).to.have.members(texts);
  });

  it('put a prefix right', () => {
    for (const [line, text] of [
      [
        'for each file in "*.js" file "$FILE" should be empty',
        'for every file matching "*.js", file "$FILE" should be empty',
      ],
      ['for 1 second no files should have changed', 'for 1 seconds, no files should have changed'],
    ])
      expect(textsFor(`Then ${line}`)).to.deep.equal([text]);
  });

  it('can be any step but those that wrap another or differ only in quoting', () => {
    const known = new Set(allForms().map(({ step }) => step.id));
    const others = catalog.steps().filter(({ id }) => !known.has(id));
    expect(others.map(({ id }) => id).filter((id) => !/^(?:within|for-|wherever-|aruba-)/.test(id))).to.deep.equal([]);
  });
});

describe('an undefined step', () => {
  it('is answered once, after the first too, and keeps its status', async () => {
    const steps = 'Given I am in a temporary directory\nWhen I click "Save"\nThen the folder "out" is gone\n';
    const result = await runFeature(`Feature: F\nScenario: A\n${steps}Scenario: B\n${steps}`);
    expect(result.steps.map(({ status }) => status)).to.deep.equal(Array(6).fill('UNDEFINED'));
    expect(result.warnings).to.equal(`
cucumber-fs: Undefined step: I am in a temporary directory
Nearest sentences:
  the current directory is temporary
  the temp directory is temporary

cucumber-fs: Undefined step: the folder "out" is gone
Nearest sentences:
  directory "out" should not exist
  there should be no directory "out"
`);
  });

  it('is answered after a failure, and with a doc string where it has one', async () => {
    const { warnings } = await run(['Then there should be a file "a"', 'And the text of "a.txt" includes:\nx']);
    expect(warnings).to.include('  file "a.txt" should contain:   (with a doc string)');
  });

  it('names the option that is off', async () => {
    const warningsOf = async (step, options) => (await run([step], { options })).warnings;
    expect(await warningsOf('When I run `ls`')).to.include('I run `ls`   (needs commands: true)');
    expect(await warningsOf('When I cd to "a"')).to.include('I cd to "a"   (needs aruba: true)');
    expect(await warningsOf('When I execute `ls`', { aruba: true })).to.include('  I run `ls`\n');
    expect(await warningsOf('Given there is a file "a"', { steps: { exclude: ['create-file'] } })).to.include(
      "(needs 'create-file' allowed by the option steps)",
    );
  });

  it("is not one that has the user's own definition", async () => {
    const after = ({ Then }) => Then('the folder {string} is gone', (name) => expect.fail(name));
    const { message, warnings } = await run(['Then the folder "out" is gone'], { after });
    expect([message.includes('out'), warnings]).to.deep.equal([true, '']);
  });
});
