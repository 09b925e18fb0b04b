// Logs that a real run gives only now and then. Their lines are as strace 6.1 writes them.
import fs from 'node:fs';
import { expect } from 'chai';
import { Trace } from '../../../src/addons/tracing/trace';
import { needs } from '../../support/capabilities';

const hex = (text) => [...Buffer.from(text)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
const START = `1 execve("${hex('/none/tool')}", [...], 0x7ffc /* 4 vars */) = 0`;
const mkdir = (name) => `mkdir("${hex(name)}", 0777`;

async function traceOf(...lines) {
  fs.writeFileSync('log', [START, ...lines, ''].join('\n'));
  const trace = new Trace('log', '/none');
  await trace.catchUp();
  const made = trace.events
    .filter(({ deed }) => deed === 'made')
    .map(({ path, isUnsure }) => path + (isUnsure ? '?' : ''));
  return { made, isComplete: trace.isComplete, flaws: [...trace.flaws] };
}

needs('/proc').describe('the log of strace', () => {
  const CLONE = '1 clone(child_stack=0x7f00, flags=CLONE_VM|CLONE_FS|CLONE_THREAD <unfinished ...>';

  it('may have a child before the call that made it has returned, or though that never does', async () => {
    for (const result of ['2', '?'])
      expect(
        await traceOf(
          CLONE,
          `2 ${mkdir('d')}) = 0`,
          `1 <... clone resumed>) = ${result}`,
          '2 +++ exited with 0 +++',
          '1 +++ exited with 0 +++',
        ),
      ).to.deep.equal({ made: ['/none/d'], isComplete: true, flaws: [] });
  });

  it('may end in the middle of a call, which may have been made', async () =>
    expect((await traceOf(`1 ${mkdir('d')} <unfinished ...>`, '1 +++ killed by SIGKILL +++')).made).to.deep.equal([
      '/none/d?',
    ]));

  it('is not complete while a child has not ended, or with a call that strace does not know', async () => {
    expect((await traceOf('1 vfork() = 2', '1 +++ exited with 0 +++')).isComplete).to.equal(false);
    expect((await traceOf('1 syscall_0x1c4(0x3, 0x7f00) = 0')).flaws[0]).to.include('too old to know (syscall_0x1c4)');
  });

  it('is read past the end of a chunk', async () => {
    const lines = Array.from({ length: 10_000 }, (_, i) => `1 ${mkdir(`d${i}`)}) = 0`);
    const { made, flaws } = await traceOf(...lines);
    expect([made.length, flaws]).to.deep.equal([10_000, []]);
  });
});
