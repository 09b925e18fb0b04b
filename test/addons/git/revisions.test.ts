import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { readOnlyContractTests } from '../../../src/conformance';
import { gitFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { fails, passes } from '../../support/run';
import { write } from '../../support/sandbox';

function commit(cwd) {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '-A'], [...author, 'commit', '-m', 'Commit']])
    execFileSync('git', args, { cwd, stdio: 'pipe' });
  return cwd;
}

describe('revisions', () => {
  needs('git', 'links', 'modes').it('keep the contract', async () => {
    for (const { name, run } of readOnlyContractTests((directory) => gitFs(commit(directory), 'HEAD')))
      await run().catch((cause) => Promise.reject(new Error(name, { cause })));
  });

  needs('git').it('compare a directory with what is committed', async () => {
    write({ 'gen/a': 'one', 'gen/big': Buffer.alloc(9 << 20, 'x'), other: '' });
    commit('.');
    const compare = [
      'When I open revision "HEAD" of "gen" as "git" fs',
      'Then directory "gen" should be the same as "/" in "git" fs',
    ];
    await passes(...compare);
    write({ 'gen/a': 'two', 'new/f': '' });
    await fails(compare, '- one', '+ two');
    await fails('When I open revision "nope" of "." as "git" fs', 'Revision "nope" of "." cannot be opened');
    await fails('When I open revision "HEAD" of "new" as "git" fs', 'cannot be opened');
    await fails('When I open revision "--help" of "." as "git" fs', 'not a revision');
    await fails(
      [compare[0], 'Then file "a" in "git" fs should be newer than "other"'],
      'git filesystem does not support modification times',
    );
    fs.rmSync('.git', { recursive: true });
    await fails(compare[0], 'not a git repository');
  });
});
