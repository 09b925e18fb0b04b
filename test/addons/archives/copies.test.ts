import { expect } from 'chai';
import { extrasOf } from '../../../src/core/filesystem/extras';
import { underlyingPlace } from '../../../src/core/filesystem/paths/underlying';
import { collect } from '../../../src/core/filesystem/traversal/chunks';
import { archiveFs, basePath, mounted } from '../../../src/index';
import { tarOf, zipOf } from '../../support/archive-bytes';
import { passes, scenarios } from '../../support/run';
import { write } from '../../support/sandbox';

const open = (name) => `When I open the archive "${name}" as "a" fs`;
const link = (name, linkname) => [{ name, type: 'symlink', linkname }];
const directory = (name) => [{ name, type: 'directory' }];

async function earlierCopies(top, at) {
  const { fs, path } = await underlyingPlace(top, at);
  const copies = await extrasOf(fs).earlierCopies(path);
  return Promise.all(copies.map(async ({ size, read }) => `${size} ${await collect(read())}`));
}

/** The warning has a test of its own. */
const openedQuietly = async (name) => {
  await passes(open(name));
  return archiveFs(name);
};

describe('a name that an archive holds twice', () => {
  it('is its last copy, with one warning in a run', async () => {
    write({
      'twice.zip': await zipOf([
        ['a', 'first'],
        ['once', ''],
        ['./a', 'last'],
      ]),
      'truth/a': 'last',
      'truth/once': '',
    });
    const steps = [open('twice.zip'), 'Then directory "/" in "a" fs should be the same as "truth"'];
    expect((await passes(...steps)).warnings).to.equal(
      '\ncucumber-fs: The archive "twice.zip" holds 1 name more than once, and the last copy counts: "a"\n',
    );
    expect((await passes(...steps)).warnings).to.equal('');
  });

  it('has each copy looked at by a negative on content, and by no other check', async () => {
    write({
      'keys.tar': await tarOf([['ini', 'token=abc'], ['link', 'token=abc'], ['ini', 'token='], link('link', 'ini')]),
    });
    const { passes, fails } = scenarios({ options: { defaultFilesystem: () => archiveFs('keys.tar') } });
    for (const step of ['file "ini" should not contain "abc"', 'no file matching "l*" should contain "abc"'])
      await fails(`Then ${step}`, 'token=abc (in an earlier copy of this name in the archive)');
    await fails('Then file "ini" should contain "abc"', 'does not contain');
    await passes('Then file "ini" should not contain "xyz"');
  });

  it('is warned of by archiveFs too, which names the first ten', async () => {
    write({ 'many.tar': await tarOf([...'abcdefghijkl'.repeat(2)].map((name) => [name, ''])) });
    const { passes } = scenarios({ options: { defaultFilesystem: () => archiveFs('many.tar') } });
    expect((await passes('Then there should be a file "a"')).warnings)
      .to.include('"many.tar" holds 12 names')
      .and.include('"i", "j", and 2 more');
    expect((await passes('Then there should be a file "a"')).warnings).to.equal('');
  });

  it('is not a directory that is listed twice, or after its files', async () => {
    write({ 'dirs.tar': await tarOf([['d/f', ''], ...['d/', 'd/', './', './'].map(directory)]) });
    expect((await passes(open('dirs.tar'))).warnings).to.equal('');
    expect(await earlierCopies(archiveFs('dirs.tar'), '/d')).to.deep.equal([]);
  });

  it('gives its earlier copies, oldest first, through layers too', async () => {
    write({
      'thrice.zip': await zipOf([
        ['d/a', 'one'],
        ['d/a', 'second'],
        ['d/a', 'last'],
        ['once', 'x'],
      ]),
    });
    const archive = await openedQuietly('thrice.zip');
    expect(await earlierCopies(archive, '/d/a')).to.deep.equal(['3 one', '6 second']);
    expect(await earlierCopies(mounted({ '/m': basePath(archive, 'd') }), '/m/a')).to.have.length(2);
    for (const path of ['/once', '/absent']) expect(await earlierCopies(archive, path)).to.deep.equal([]);
  });

  it('keeps the files that a link or a directory replaced, and no link that a file did', async () => {
    const earlier = [['link', 'old'], ['dir', 'older'], link('file', 'dir')];
    write({ 'kinds.tar': await tarOf([...earlier, link('link', 'file'), directory('dir/'), ['file', 'new']]) });
    expect((await passes(open('kinds.tar'))).warnings).to.include('"link", "dir", "file"');
    const archive = archiveFs('kinds.tar');
    expect(await Promise.all(['/link', '/dir', '/file'].map((path) => earlierCopies(archive, path)))).to.deep.equal([
      ['3 old'],
      ['5 older'],
      [],
    ]);
  });
});
