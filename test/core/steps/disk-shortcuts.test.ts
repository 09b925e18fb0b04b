// Memory has no shortcuts, so it gives the plain way's answer.
import { expect } from 'chai';
import fc from 'fast-check';
import { createTree, enterTemporaryDirectory, memoryFs, osFs } from '../../../src/index';
import { attempt, inWorkspace } from '../../support/direct';
import { holds } from '../../support/property';

const contents = fc
  .tuple(
    fc.constantFrom(0, 0, 1, 16 * 1024 - 2, 16 * 1024 - 1, 16 * 1024),
    fc.array(fc.constantFrom('ab', 'b', 'é', '\r\n', '\0'), { maxLength: 2 }),
    fc.constantFrom('utf8', 'utf8', 'utf16le', 'latin1'),
  )
  .map(([padding, pieces, encoding]) => Buffer.from('x'.repeat(padding) + pieces.join(''), encoding));
const texts = fc.constantFrom('ab', 'b', 'é', '<regexp:x*/>', '<regexp:x*/>ab', '<regexp:ab|be/>', '<regexp:x*.?/>\\n');
const checks = fc.oneof(
  texts.map((text) => ['there should be only these files:', `- a: "${text}"\n- <regexp:b/>`]),
  texts.map((text) => [`no file matching "*" should contain "${text}"`]),
  texts.map((text) => [`there should be a file "a" with content "${text}"`]),
  fc.constant(['file "a" should be the same as "b"']),
);

describe("the disk's shortcuts", () => {
  it('change no verdict and no message', () =>
    holds(200, contents, contents, fc.boolean(), fc.array(checks, { minLength: 4 }), async (a, b, folds, steps) => {
      const messagesOn = (defaultFilesystem) =>
        inWorkspace(
          async (workspace) => {
            await enterTemporaryDirectory(workspace);
            await createTree(workspace.locate('.'), { a, b });
            if (folds) await attempt(workspace, 'I ignore line endings');
            const messages = [];
            for (const step of steps) messages.push((await attempt(workspace, ...step))?.message);
            return messages;
          },
          { defaultFilesystem },
        );
      expect(await messagesOn(osFs)).to.deep.equal(await messagesOn(memoryFs));
    }));
});
