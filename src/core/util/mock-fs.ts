// A suite may have mock-fs stand in for the disk, at any moment.

interface MockFs {
  bypass?<T>(call: () => T): T;
  getMockRoot?(): object;
}

let known: { cwd: unknown; mockFs?: MockFs } | undefined;

/**
 * Finds mock-fs among the loaded modules. It replaces `process.cwd` whenever it starts, so the search is repeated only
 * then.
 */
function activeMock(): MockFs | undefined {
  if (known?.cwd !== process.cwd) {
    const file = Object.keys(require.cache ?? {}).find((path) => /[/\\]mock-fs[/\\]lib[/\\]index\.js$/.test(path));
    known = { cwd: process.cwd, mockFs: file === undefined ? undefined : (require.cache[file]?.exports as MockFs) };
  }
  // Inside the user's own `mock.bypass` its root is empty, and a nested bypass would end theirs early.
  return Object.keys(known.mockFs?.getMockRoot?.() ?? {}).length > 0 ? known.mockFs : undefined;
}

export function isDiskMocked(): boolean {
  return activeMock() !== undefined;
}

export function onRealDisk<T>(call: () => T): T {
  const mockFs = activeMock();
  return mockFs?.bypass ? mockFs.bypass(call) : call();
}
