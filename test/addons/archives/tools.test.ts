// The archives that need the real tools, as the outside truth.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { expect } from 'chai';
import { readOnlyContractTests } from '../../../src/conformance';
import { archiveFs } from '../../../src/index';
import { contentsOf, overfullZip, refusalOf, zipOf } from '../../support/archive-bytes';
import { follow, RECIPES } from '../../support/archive-recipes';
import { ARCHIVERS, COMPRESSORS, shell } from '../../support/archive-tools';
import { needs } from '../../support/capabilities';
import { passes } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

const OPEN = 'When I open the archive "out" as "a" fs';
const AS_UNPACKED = 'Then directory "/" in "a" fs should be the same as "truth"';

async function followAll(groups) {
  for (const [name, recipe] of groups.flatMap((group) => Object.entries(RECIPES[group]))) {
    const { truth } = follow(recipe);
    const { refusal, as = 'out' } = recipe;
    fs.renameSync('out', as);
    if (refusal) expect(await refusalOf(as), name).to.include(refusal);
    else {
      expect(await contentsOf(as), name).to.deep.equal(truth);
      await passes(OPEN.replace('out', as), AS_UNPACKED);
    }
  }
}

describe('archives, beside the real tools', function () {
  this.timeout(300_000);

  needs(...ARCHIVERS, 'any bytes in a name').it('zips and tars open as they unpack, or are refused', () =>
    followAll(['zip', 'tar']),
  );

  needs(...ARCHIVERS, ...COMPRESSORS).it('so does what the compressors pack, and other formats are named', () =>
    followAll(['gzip', 'zstd', 'xz', 'bzip2', 'brotli', 'zip method', 'other']),
  );

  needs(...ARCHIVERS, ...COMPRESSORS).it(
    'a tar of many blocks, past what memory holds, is as it was packed',
    async () => {
      write({ 'truth/noise': randomBytes(1 << 20), 'truth/lines': Buffer.alloc(17 << 20, 'a line of text\n') });
      shell('seq 200000 > truth/numbers && tar -C truth -cf plain.tar .');
      for (const tool of ['gzip -1', 'zstd --long', 'pzstd -q -1', 'xz -0 -T2', 'bzip2 -1', 'brotli -q 1']) {
        const name = tool.startsWith('brotli') ? 'out.br' : 'out';
        shell(`${tool} -c < plain.tar > ${name}`);
        await passes(OPEN.replace('out', name), AS_UNPACKED);
      }
    },
  );

  needs(...ARCHIVERS).it('unzip too reads past a count that ran over, and keeps the last copy of a name', async () => {
    const { bytes, names } = overfullZip();
    const twice = await zipOf([
      ['a', 'first'],
      ['./a', 'last'],
    ]);
    write({ out: bytes, 'twice.zip': twice });
    expect(shell('unzip -Z1 out').trimEnd().split('\n').join()).to.equal(names.join());
    shell('unzip -qo twice.zip -d truth');
    expect(read('truth/a')).to.equal('last');
  });

  needs(...ARCHIVERS, 'git', 'links', 'modes').it('what tar, zip and git pack keeps the contract', async () => {
    const commit = 'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm C';
    const out = `${sandbox.project}/out.zip`;
    for (const script of [
      `tar cf "${out}" .`,
      `tar czf "${out}" .`,
      `${commit} && git -c tar.umask=022 archive -o "${out}" --format tar HEAD`,
      `zip -qry - . > "${out}"`,
      `zip -qry -fz "${out}" .`,
    ]) {
      const pack = (directory) => {
        fs.rmSync(out, { force: true });
        shell(`cd "${directory}" && ${script}`);
        return archiveFs(out);
      };
      for (const { name, run } of readOnlyContractTests(pack))
        await run().catch((cause) => Promise.reject(new Error(`${script}: ${name}`, { cause })));
    }

    const long = `${'ü'.repeat(60)}/${'n'.repeat(150)}`;
    write({ [`src/${long}`]: 'x' });
    shell(`cd src && ${commit} && git archive -o ../out --format zip HEAD`);
    await passes(OPEN, `Then there should be only these files in "a" fs:\n- ${long}: x`);
  });
});
