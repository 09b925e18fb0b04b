import fs from 'node:fs';
import { fails, passes } from '../../support/run';
import { unprivileged, write } from '../../support/sandbox';

describe('what cannot be read', () => {
  beforeEach(() => write({ 'out/ok': '', 'out/shut/f': 'x', 'copy/ok': '', 'copy/shut/': '', 'snapshots/out/ok': '' }));

  unprivileged('fails every assertion that depends on a directory', async () => {
    const shut = () => fs.chmodSync('out/shut', 0);
    const assertions = [
      'there should be no file "out/shut/f"',
      'there should be no directory "out/shut/gone/deeper"',
      'there should be a file "out/shut/f"',
      'file "out/shut/f" should not contain "y"',
      'there should be only these files in "out":\n- ok\n- shut:',
      'there should be only these files in "out/shut":\n',
      'there should be these files in "out":\n- shut/f',
      'there should be no files matching "out/**/*.map"',
      'there should be no files matching "out/shut/*"',
      'no file matching "out/**" should contain "x"',
      'every file matching "out/**" should contain "<regexp:/>"',
      'directory "out" size should be at most 1 GB',
      'directory "out" should be the same as "copy"',
      'directory "copy" should be the same as "out"',
      'directory "out" should match the snapshot "snapshots/out"',
      'no files should have changed',
      'only these files should have changed:\n| removed | shut/f |',
      'within 0.05 seconds, there should be no file "out/shut/f"',
    ];
    for (const assertion of assertions) {
      await fails(['Given I remember the files in "out"', shut, `Then ${assertion}`], 'EACCES');
      fs.chmodSync('out/shut', 0o755);
    }
    await passes(
      shut,
      'Then there should be these files in "out":\n- shut/',
      'And there should be 1 file matching "out/*"',
    );
  });

  unprivileged('fails every assertion that depends on a file', async () => {
    write({ 'copy/shut/f': 'x' });
    fs.chmodSync('out/shut/f', 0);
    for (const assertion of [
      'file "out/shut/f" should not contain "y"',
      'no file matching "out/**" should contain "y"',
      'directory "out" should be the same as "copy"',
      'there should be these files:\n- out/shut/f: x',
    ]) {
      await fails(`Then ${assertion}`, 'EACCES');
    }
  });
});
