import fs from 'node:fs';
import { expect } from 'chai';
import { memfs } from 'memfs';
import { contractTests, readOnlyContractTests } from '../../../src/conformance';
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
} from '../../../src/index';
import { has } from '../../support/capabilities';
import { itKeepsTheContract, itPasses } from '../../support/contract';
import { sandbox } from '../../support/sandbox';

const callbacksOf = (api) => Object.fromEntries(Object.entries(api).filter(([name]) => !/Sync$|^promises$/.test(name)));

const ON_DISK = { linksNeed: ['links'] };

const STORES = {
  disk: [osFs, ON_DISK],
  memory: [memoryFs],
  'fromNodeFs(memfs)': [() => fromNodeFs(memfs().fs)],
  'basePath on disk': [() => basePath(osFs(), '.'), ON_DISK],
  'basePath in memory': [
    async () => {
      const memory = memoryFs();
      await memory.makeDirectory('/base');
      return basePath(memory, '/base');
    },
  ],
  copyOnWrite: [() => copyOnWrite(readOnly(basePath(osFs(), '.')))],
};

/** These work over any store. Each gets one, and the directory in it that is the test's. */
const WRAPPERS = {
  'fromNodeFs(node:fs)': ({ nodeFs }, at) => basePath(fromNodeFs(nodeFs), at),
  'fromNodeFs(node:fs/promises)': ({ nodeFs }, at) =>
    basePath(fromNodeFs(nodeFs === fs ? fs.promises : { promises: nodeFs.promises }), at),
  'fromNodeFs(callbacks)': ({ nodeFs }, at) => basePath(fromNodeFs(callbacksOf(nodeFs)), at),
  cacheOnRead: (store) => cacheOnRead(store, { ttl: 60_000 }),
  filtered: (store) => filtered(store, { ignore: ['*.secret'] }),
  mounted: (store, at) => mounted({ '/': basePath(store, at) }),
};

describe('the contract', () => {
  for (const [name, [make, options]] of Object.entries(STORES)) describe(name, () => itKeepsTheContract(make, options));

  for (const [name, wrap] of Object.entries(WRAPPERS)) {
    const makeForLinks = has('links') ? undefined : () => wrap(memoryFs(), '/');
    describe(name, () => itKeepsTheContract(() => wrap(osFs(), sandbox.project), { makeForLinks }));
  }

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
