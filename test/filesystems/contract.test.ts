import fs from 'node:fs';
import { expect } from 'chai';
import { memfs } from 'memfs';
import { contractTests, readOnlyContractTests } from '../../src/conformance';
import {
  basePath,
  cacheOnRead,
  copyOnWrite,
  filtered,
  fromNodeFs,
  memoryFs,
  mounted,
  osFs,
  readOnly,
} from '../../src/index';
import { itKeepsTheContract, itPasses } from '../support/contract';
import { sandbox } from '../support/sandbox';

const callbacksOnly = () => Object.fromEntries(Object.entries(fs).filter(([name]) => !/Sync$|^promises$/.test(name)));

const ON_DISK = { linksNeed: ['links'] };

const WRITABLE = {
  disk: osFs,
  memory: memoryFs,
  'fromNodeFs(node:fs)': () => basePath(fromNodeFs(fs), sandbox.project),
  'fromNodeFs(node:fs/promises)': () => basePath(fromNodeFs(fs.promises), sandbox.project),
  'fromNodeFs(callbacks)': () => basePath(fromNodeFs(callbacksOnly()), sandbox.project),
  'fromNodeFs(memfs)': () => fromNodeFs(memfs().fs),
  'basePath on disk': () => basePath(osFs(), '.'),
  'basePath in memory': async () => {
    const memory = memoryFs();
    await memory.makeDirectory('/base');
    return basePath(memory, '/base');
  },
  cacheOnRead: () => cacheOnRead(osFs(), { ttl: 60_000 }),
  copyOnWrite: () => copyOnWrite(readOnly(basePath(osFs(), '.'))),
  filtered: () => filtered(osFs(), { ignore: ['*.secret'] }),
  mounted: () => mounted({ '/': basePath(osFs(), '.') }),
};

describe('the contract', () => {
  for (const [name, make] of Object.entries(WRITABLE))
    describe(name, () => itKeepsTheContract(make, /mem|copyOnWrite/.test(name) ? {} : ON_DISK));

  describe('readOnly', () => {
    itPasses(
      readOnlyContractTests((directory) => readOnly(basePath(osFs(), directory))),
      ON_DISK,
    );
  });

  describe('copyOnWrite, where all that is read comes from the base', () => {
    itPasses(
      readOnlyContractTests((directory) => readOnly(copyOnWrite(basePath(osFs(), directory)))),
      ON_DISK,
    );
  });

  it('fails a filesystem that breaks it', async () => {
    const forgetful = () => ({ ...memoryFs(), list: async () => [] });
    const results = await Promise.allSettled(contractTests(forgetful).map(({ run }) => run()));
    expect(results.filter(({ status }) => status === 'rejected')).to.have.length.above(3);
  });
});
