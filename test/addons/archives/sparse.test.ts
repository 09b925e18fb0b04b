import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { capability, needs, program } from '../../support/capabilities';
import { fails, passes } from '../../support/run';

const GNU_TAR = capability('GNU tar', () => String(execFileSync('tar', ['--version'])).includes('GNU'));
const OPEN = 'When I open the archive "out" as "a" fs';

function filesWithHoles() {
  fs.mkdirSync('in');
  // The last has more pieces than a header, or one block of the map, has room for.
  for (const [name, pieces] of [
    ['empty', 0],
    ['n'.repeat(120), 2],
    ['many', 70],
  ]) {
    const descriptor = fs.openSync(`in/${name}`, 'w');
    for (let i = 1; i <= pieces; i++) fs.writeSync(descriptor, `piece ${i}`, i * 65_536 + i);
    if (pieces !== 2) fs.ftruncateSync(descriptor, 5_000_000);
    fs.closeSync(descriptor);
  }
  fs.writeFileSync('in/plain', 'after them');
}

describe('a tar of files with holes', () => {
  for (const [need, ...words] of [
    [program('bsdtar', '--version'), 'bsdtar', '-czf'],
    [GNU_TAR, 'tar', '--sparse', '--format=gnu', '-czf'],
    [GNU_TAR, 'tar', '--sparse', '--format=pax', '-cf'],
  ]) {
    needs(need).it(`from ${words.join(' ')} holds what was packed`, async () => {
      filesWithHoles();
      execFileSync(words[0], [...words.slice(1), 'out', 'in']);
      await passes(OPEN, 'Then directory "in" in "a" fs should be the same as "in"');
    });
  }

  needs(GNU_TAR).it('is refused where its map does not fit its data', async () => {
    filesWithHoles();
    execFileSync('tar', ['--sparse', '--format=pax', '-cf', 'out', 'in/many']);
    const text = fs.readFileSync('out', 'latin1');
    expect(text).to.include('\n65536\n');
    fs.writeFileSync('out', text.replace('\n131072\n', '\n000072\n'), 'latin1');
    await fails(OPEN, 'corrupt');
  });
});
