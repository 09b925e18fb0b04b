import { expect } from 'chai';
import { link, node } from '../../support/process';
import { read, REPOSITORY, write } from '../../support/sandbox';

const HELLO = {
  'a.xz': '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAEaGVsbG8AAAAAsTe52+XaHpsAAR0FuC2Arx+2830BAAAAAARZWg==',
  'a.zst': 'KLUv/QRYKQAAaGVsbG+jbZ+I',
};

describe('the built package', () => {
  it('unpacks xz and zstd without the packages that their decoders come from', async () => {
    link();
    for (const [name, base64] of Object.entries(HELLO)) write({ [name]: Buffer.from(base64, 'base64') });
    write({
      'unpack.cjs': `
        const Module = require('node:module');
        const resolve = Module._resolveFilename;
        Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^(xz-decompress|zstddec)/, 'absent'), ...rest);
        require('node:stream/consumers').text(require('cucumber-fs').archiveFs(process.argv[2]).read('/a')).then(console.log);`,
    });
    for (const name of Object.keys(HELLO)) expect((await node('unpack.cjs', name)).output, name).to.equal('hello\n');
  });

  it("has the decoders' licences", () => {
    expect(read(`${REPOSITORY}/dist/wasm.licences.txt`)).to.match(
      /^xz-decompress [^]*Igalia[^]*Permission is hereby granted[^]*^zstddec [^]*BSD License/m,
    );
  });
});
