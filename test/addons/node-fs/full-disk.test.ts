// A call that runs out of space does the harm that it does on a disk. Other refusals do none.
import { expect } from 'chai';
import { codeOf, errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';

const BIG = 'old and much more';

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`a full disk, on ${title}`, () => {
    const withFree = (bytes, use) => () =>
      withNodeFs(make, async ({ promises: fs }, step) => {
        await step('there are these files in "m" fs:', `- cfg: old\n- big: ${BIG}`);
        await step(`"m" fs has ${bytes} B of free space`);
        const after = async (call, path) => [
          await codeOf(call),
          await fs.readFile(path, 'utf8').catch(({ code }) => code),
          (await errorOf(() => step(`file "${path}" in "m" fs should not have been written`)))?.message.includes(
            'was written',
          ) ?? false,
        ];
        await use(fs, after, step);
      });

    it(
      'leaves a file empty that writeFile replaces or makes, or that appendFile makes',
      withFree(0, async (fs, after) => {
        expect(await after(() => fs.appendFile('cfg', BIG), 'cfg')).to.deep.equal(['ENOSPC', 'old', false]);
        expect(await after(() => fs.appendFile('log', BIG), 'log')).to.deep.equal(['ENOSPC', '', true]);
        expect(await after(() => fs.writeFile('new', BIG), 'new')).to.deep.equal(['ENOSPC', '', true]);
        expect(await after(() => fs.writeFile('cfg', BIG), 'cfg')).to.deep.equal(['ENOSPC', '', true]);
      }),
    );

    const PARTLY = {
      writeFile: [(fs) => fs.writeFile('cfg', '3132333435363738', 'hex'), '12'],
      appendFile: [(fs) => fs.appendFile('cfg', '12345678'), 'old12'],
      'writeFile in place': [(fs) => fs.writeFile('cfg', '12345678', { flag: 'r+' }), '12345'],
      'a handle': [async (fs) => (await fs.open('cfg', 'a')).appendFile('12345678'), 'old12'],
    };
    for (const [name, [write, left]] of Object.entries(PARTLY))
      it(
        `keeps what fits of ${name}`,
        withFree(2, async (fs, after) => {
          expect(await after(() => write(fs), 'cfg')).to.deep.equal(['ENOSPC', left, true]);
        }),
      );

    it(
      'takes the target of copyFile away',
      withFree(2, async (fs, after) => {
        expect(await after(() => fs.copyFile('big', 'new'), 'new')).to.deep.equal(['ENOSPC', 'ENOENT', true]);
        expect(await after(() => fs.copyFile('big', 'cfg'), 'cfg')).to.deep.equal(['ENOSPC', 'ENOENT', true]);
      }),
    );

    it(
      'is never overfilled by writes at the same time',
      withFree(10, async (fs) => {
        const names = ['a', 'b', 'c'];
        const codes = await Promise.all(names.map((name) => codeOf(() => fs.writeFile(name, '12345678'))));
        expect(codes).to.have.members([undefined, 'ENOSPC', 'ENOSPC']);
        expect(await Promise.all(names.map(async (name) => (await fs.stat(name)).size))).to.have.members([8, 2, 0]);
      }),
    );

    it(
      'comes after what refuses the opening, which does no harm',
      withFree(0, async (fs, after, step) => {
        const unharmed = async (call, code) => expect(await after(call, 'cfg')).to.deep.equal([code, 'old', false]);
        await unharmed(() => fs.writeFile('gone/cfg', BIG), 'ENOENT');
        await unharmed(() => fs.writeFile('cfg', BIG, { flag: 'wx' }), 'EEXIST');
        await unharmed(() => fs.copyFile('big', 'cfg', fs.constants.COPYFILE_EXCL), 'EEXIST');
        for (const code of ['EACCES', 'ENOSPC']) {
          await step(`writing "cfg" in "m" fs fails once with ${code}`);
          await unharmed(() => fs.writeFile('cfg', BIG), code);
        }
        await step('"m" fs is read-only');
        await unharmed(() => fs.writeFile('cfg', BIG), 'EROFS');
      }),
    );
  });
}
