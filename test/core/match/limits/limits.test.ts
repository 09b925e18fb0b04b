import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { expect } from 'chai';
import tarStream from 'tar-stream';
import { tarOf, tarStating, zipStating } from '../../../support/archive-bytes';
import { sample } from '../../../support/archive-recipes';
import { CUCUMBER, link, node } from '../../../support/process';
import { files, inTemporary } from '../../../support/run';
import { read, write } from '../../../support/sandbox';
import { slowed } from '../../../support/slowdown';
import { secondsOf, timingSupport } from '../../../support/step-times';

const range = (length, each) => Array.from({ length }, (_, i) => each(i));
const bomb = (indent) =>
  range(12, (i) => `${indent}k${i}: &a${i} [${range(9, () => (i ? `*a${i - 1}` : 'x'))}]`).join('\n');
const treeBomb = range(
  12,
  (i) => `- d${i}: &a${i}\n${range(9, (n) => `  - n${n}${i ? `: *a${i - 1}` : ''}`).join('\n')}`,
).join('\n');
const block = (step, text) => `${step}\n"""\n${text}\n"""`;
const tree = (text) => block('there should be these files:', text);
const data = (name, format) =>
  block(`there should be a file "${name}" with ${format} content:`, format === 'TOML' ? '' : '1');

describe('limits', () => {
  it('refuse a step within 2 seconds, under a heap of 512 MB', async function () {
    this.timeout(slowed(180_000));
    const repeated = (bytes, times) => Buffer.concat(Array(times).fill(bytes));
    const longNames = range(40, (i) => [`${i}${'n'.repeat(1 << 20)}`, '']);
    const tar = tarStream.pack();
    range(100_001, (i) => tar.entry({ name: `f${i}` }, ''));
    tar.finalize();
    write({
      run: `${'a'.repeat(60)}!`,
      'bomb.yaml': bomb(''),
      'loop.yaml': '&a [*a]',
      'deep.json': '['.repeat(1e6),
      'deep.yaml': '- '.repeat(1e5),
      'wide.yaml': `[${'1,'.repeat(3e6)}]`,
      'long.yaml': `[${'1,'.repeat(1e6)}]`,
      'deep.toml': `${'a.'.repeat(1e6)}a = 1`,
      'wide.toml': `a = [${'1,'.repeat(3e6)}]`,
      'wide.json': `[${'[],'.repeat(2e7)}1]`,
      huge: '',
      'bomb.tgz': zlib.gzipSync(await tarStating(5 * 2 ** 30)),
      'bomb.xz': repeated(sample('zeros', 'xz').bytes, 65),
      'bomb.zip': await zipStating(2 ** 32 - 2, 2),
      'names.tgz': zlib.gzipSync(await tarOf(longNames)),
      'many.tgz': zlib.gzipSync(await buffer(tar)),
    });
    fs.truncateSync('huge', 65 << 20);
    const cases = [
      [tree(`- ${'a/'.repeat(5000)}b`), 'deeper than the limit of 200'],
      [tree(range(300, (i) => `${' '.repeat(i * 2)}- a:`).join('\n')), 'deeper than the limit of 200'],
      [tree(range(3000, (i) => `${' '.repeat(i * 2)}- a:`).join('\n')), 'deeper than the limit of 200'],
      [tree('['.repeat(1e5)), 'deeper than the limit of 200'],
      [tree('- a: &x\n  - b: *x'), 'deeper than the limit of 200'],
      [tree(range(100_001, (i) => `- f${i}`).join('\n')), 'limit of 100,000 entries'],
      [tree(treeBomb), 'limit of 100,000 entries'],
      [data('bomb.yaml', 'YAML'), 'limit of 1,000,000 values'],
      [data('loop.yaml', 'YAML'), 'deeper than the limit'],
      [data('deep.json', 'JSON'), 'deeper than the limit'],
      [data('deep.yaml', 'YAML'), 'deeper than the limit'],
      [data('wide.yaml', 'YAML'), 'limit of 1,500,000 YAML marks'],
      [data('long.yaml', 'YAML'), 'limit of 1,000,000 values'],
      [data('deep.toml', 'TOML'), 'deeper than the limit'],
      [data('wide.toml', 'TOML'), 'limit of 250,000 TOML keys and items'],
      [tree(`- a: "${'a'.repeat(8e6)}"`), 'limit of 8,000,000 characters in double quotes'],
      [data('wide.json', 'JSON'), 'limit of 1,000,000 values'],
      ['file "run" should not contain "<regexp:(?=(a+)+b)a/>"', 'time limit'],
      ['file "huge" should contain "<regexp:a/>"', 'limit of 64 MiB'],
      ['I open the archive "bomb.tgz" as "a" fs', 'limit of 4096 MiB'],
      ['I open the archive "bomb.xz" as "a" fs', 'limit of 4096 MiB'],
      ['I open the archive "bomb.zip" as "a" fs', 'limit of 4096 MiB'],
      ['I open the archive "names.tgz" as "a" fs', 'limit of 32 MiB of names'],
      ['I open the archive "many.tgz" as "a" fs', 'limit of 100,000 entries'],
    ];
    link();
    write({
      'features/support.mjs': "import 'cucumber-fs/register';",
      'features/timing.mjs': timingSupport(),
      'features/limits.feature': `Feature: F\n${cases.map(([step]) => `Scenario: S\n* ${step}\n`).join('')}`,
    });
    await node('--max-old-space-size=512', CUCUMBER, '--format', 'json:report.json');
    const results = JSON.parse(read('report.json'))[0].elements.map(
      ({ steps }) => steps.find(({ hidden }) => !hidden).result,
    );
    const seen = results.map((result, i) => {
      const [message, seconds] = [result.error_message ?? '', secondsOf(result, i)];
      return [message.includes(cases[i][1]) ? cases[i][1] : message.slice(0, 300), seconds < slowed(2) || seconds];
    });
    expect(seen).to.deep.equal(cases.map(([, phrase]) => [phrase, true]));
  });

  const NAMES = range(1000, (i) => `chunk.${(0x10000000 + i * 7919).toString(16)}`);
  const THOUSANDS = {
    'one pattern': [(name) => name, () => '- chunk.<regexp:[0-9a-f]{8}/>'],
    'one pattern, told apart by content': [(name) => name, (i) => `- chunk.<regexp:[0-9a-f]{8}/>: ${i}`],
    'one pattern, told apart by children': [(name, i) => `${name}/${i}`, (i) => `- chunk.<regexp:[0-9a-f]{8}/>/${i}`],
    'a pattern each': [(name) => name, (i) => `- <regexp:\\w+\\.${NAMES[i].slice(6)}/>`],
  };
  for (const [how, [pathOf, lineOf]] of Object.entries(THOUSANDS)) {
    it(`pair 1,000 patterned names in seconds, with ${how}`, async function () {
      this.timeout(slowed(30_000));
      const there = files(Object.fromEntries(NAMES.map((name, i) => [pathOf(name, i), String(i)])));
      const step = `Then there should be only these files:\n${range(1000, lineOf).reverse().join('\n')}`;
      await inTemporary.fails([there, step, () => fs.rmSync(NAMES[500], { recursive: true }), step], '(1 difference)');
    });
  }
});
