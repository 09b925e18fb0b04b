// A suite may have mock-fs stand in for the disk, at any moment.

interface MockFs {
  bypass?<T>(call: () => T): T;
  getMockRoot?(): object;
}

let known: { cwd: unknown; mockFs?: MockFs } | undefined;

/** It replaces `process.cwd` each time that it starts, so the loaded modules are searched only then. */
function activeMock(): MockFs | undefined {
  if (known?.cwd !== process.cwd) {
    const file = Object.keys(require.cache ?? {}).find((path) => /[/\\]mock-fs[/\\]lib[/\\]index\.js$/.test(path));
    known = { cwd: process.cwd, mockFs: file === undefined ? undefined : (require.cache[file]?.exports as MockFs) };
  }
  // Within a bypass of the user's the root is empty, and one more would end theirs.
  return Object.keys(known.mockFs?.getMockRoot?.() ?? {}).length > 0 ? known.mockFs : undefined;
}

export function isDiskMocked(): boolean {
  return activeMock() !== undefined;
}

export function onRealDisk<T>(call: () => T): T {
  const mockFs = activeMock();
  return mockFs?.bypass ? mockFs.bypass(call) : call();
}
