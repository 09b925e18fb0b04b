import fs from 'node:fs';
import { expect } from 'chai';
import { SavedFiles } from '../../../src/addons/command-faults/saved-files';
import { needs } from '../../support/capabilities';
import { picture, read, sandbox, unprivileged, write } from '../../support/sandbox';

describe('the files that a sweep has saved', () => {
  const save = () => new SavedFiles([sandbox.project], `${sandbox.tmp}/copy`);

  unprivileged('are put back past directories that are shut', () => {
    write({ 'shut/a': 'a', 'open/b': 'b' });
    fs.chmodSync('shut', 0o500);
    const [before, saved] = [picture(), save()];
    fs.writeFileSync('shut/a', 'other');
    write({ 'open/new/c': '' });
    for (const directory of ['open/new', 'open']) fs.chmodSync(directory, 0);
    saved.restore(new Set());
    expect(picture()).to.deep.equal(before);
  });

  needs('links').it('are put back without following a link that took their place', () => {
    write({ 'd/a': 'a', b: 'b', [`${sandbox.home}/a`]: 'mine' });
    const [before, saved] = [picture(), save()];
    for (const name of ['d', 'b']) fs.rmSync(name, { recursive: true });
    fs.symlinkSync(sandbox.home, 'd');
    fs.linkSync(`${sandbox.home}/a`, 'b');
    saved.restore(new Set());
    expect(picture()).to.deep.equal(before);
    expect(read(`${sandbox.home}/a`)).to.equal('mine');
  });
});
