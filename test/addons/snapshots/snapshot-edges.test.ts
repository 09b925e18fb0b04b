import fs from 'node:fs';
import { expect } from 'chai';
import { expectVerdicts } from '../../support/direct';
import { read } from '../../support/sandbox';

describe('verdicts on snapshots', () => {
  const SNAPSHOT = 'file "f" should match the snapshot "snapshots/f"';
  const updating = (value) => () => (process.env.CUCUMBER_FS_UPDATE = value);

  it('update only when asked', async () => {
    await expectVerdicts(['0', 'false'].map((value) => [{ f: 'x' }, updating(value), SNAPSHOT, /does not exist/]));
    await expectVerdicts([
      [{ f: 'x' }, updating('true'), SNAPSHOT, 'passes'],
      [{ f: '' }, SNAPSHOT.replace('snapshots/f', ' '), /is empty/],
    ]);
    expect(read('snapshots/f')).to.equal('x');
  });

  it('are not written while their subject keeps changing, even in its line endings', async () => {
    let timer;
    const churn = (workspace) => {
      let n = 0;
      timer = setInterval(
        () =>
          workspace
            .nodeFs()
            .writeFileSync(
              '/f',
              [...(++n).toString(2).padStart(12, '0')].map((bit) => (bit === '1' ? '\r\n' : '\n')).join(''),
            ),
        5,
      );
    };
    await expectVerdicts([
      [{ f: '' }, updating('1'), churn, `within 0.15 seconds, ${SNAPSHOT}`, /"f" is still changing/],
    ]).finally(() => clearInterval(timer));
    expect(fs.existsSync('snapshots')).to.equal(false);
  });
});
