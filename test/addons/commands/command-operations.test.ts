import { expect } from 'chai';
import { assertExitStatus, assertNoOutput, assertOutput, assertOutputMatches, runCommand } from '../../../src/index';
import { attempt, inWorkspace } from '../../support/direct';
import { write } from '../../support/sandbox';

describe('the operations on commands', () => {
  it('assert the positive unless told otherwise', () =>
    inWorkspace(async (workspace) => {
      const messageOf = (assertion) =>
        assertion.then(
          () => 'passes',
          ({ message }) => message,
        );
      write({
        'lines.js': 'process.stdout.write("one\\r\\ntwo")',
        'slow.js': `const { existsSync, writeSync } = require('fs');
          writeSync(1, 'early');
          const timer = setInterval(() => existsSync('go') && (clearInterval(timer), setTimeout(() => writeSync(1, 'late'), 200)), 10);`,
      });
      await runCommand(workspace, 'node lines.js');
      await Promise.all([
        assertOutput(workspace, 'one'),
        assertOutputMatches(workspace, 'one'),
        assertExitStatus(workspace, 0),
      ]);
      expect(await messageOf(assertNoOutput(workspace))).to.match(/^The output should be empty/);
      expect(await messageOf(assertOutput(workspace, 'zzz'))).to.match(
        /^The output does not contain "zzz"\n\n\$ node lines/,
      );
      expect(await messageOf(assertOutput(workspace, ''))).to.include('would check nothing');
      expect((await attempt(workspace, 'I wait for output to contain ""'))?.message).to.include('would check nothing');
      expect((await attempt(workspace, 'I wait for output to contain "z"'))?.message).to.include('$ node lines');
      await attempt(workspace, 'I run `node slow.js` in the background');
      await attempt(workspace, 'I wait for output to contain "early"');
      await runCommand(workspace, 'node -e 0');
      write({ go: '' });
      expect(await messageOf(assertOutputMatches(workspace, 'early\\z'))).to.include('does not match');
    }));
});
