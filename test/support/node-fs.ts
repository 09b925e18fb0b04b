import { copyOnWrite, createWorkspace, memoryFs } from '../../src/index';

export const MEMORY_AND_LAYER = { memory: memoryFs, 'a layer': () => copyOnWrite(memoryFs()) };

/** Hands over `nodeFs` of a filesystem named "m", and a way to run steps. Gives the warnings of the scenario. */
export async function withNodeFs(m, use) {
  const workspace = createWorkspace({ filesystems: { m } });
  const warnings = [];
  try {
    await use(workspace.nodeFs('m'), (text, block) => workspace.step(text, block), workspace);
  } finally {
    const { write } = process.stderr;
    process.stderr.write = (text) => warnings.push(String(text)) > 0;
    await workspace.close().finally(() => (process.stderr.write = write));
  }
  return warnings.join('');
}

/** What the call throws or rejects with, if anything. */
export async function errorOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
}

export const codeOf = async (call) => await errorOf(call).then((error) => error?.code ?? error);
