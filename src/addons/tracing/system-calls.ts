// What each system call of Linux does to files. strace is asked for these, and no others.

export type Deed =
  | 'read'
  /** Opened for writing. It may have been made by that, or be written through memory. */
  | 'opened'
  | 'written'
  | 'made'
  | 'removed'
  | 'renamed'
  | 'linked'
  | 'attributes';

export interface SystemCall {
  /** `open` is decided by its flags. The last three are about the process. */
  does: Deed | 'open' | 'run' | 'chdir' | 'fork';
  /**
   * One letter for each of its first arguments: `p` a path, `P` a path whose last link is not followed, `d` the directory
   * of the path after it, `f` a descriptor, `-` anything else. The path that it changes comes last.
   */
  takes: string;
}

const TABLE: [SystemCall['does'], Record<string, string>][] = [
  ['open', { open: 'p', creat: 'p', 'openat openat2': 'dp', open_by_handle_at: '' }],
  ['run', { execve: 'p', execveat: 'dp' }],
  [
    'written',
    {
      'write writev pwrite64 pwritev pwritev2 sendfile sendfile64 ftruncate ftruncate64 fallocate': 'f',
      'copy_file_range splice': '--f',
      'truncate truncate64': 'p',
    },
  ],
  ['made', { 'mkdir mknod': 'P', 'mkdirat mknodat': 'dP', symlink: '-P', symlinkat: '-dP', bind: '-P' }],
  ['removed', { 'unlink rmdir': 'P', unlinkat: 'dP' }],
  ['renamed', { rename: 'PP', 'renameat renameat2': 'dPdP' }],
  ['linked', { link: 'PP', linkat: 'dPdP' }],
  [
    'attributes',
    {
      'chmod chown chown32 utime utimes setxattr removexattr': 'p',
      'lchown lchown32 lsetxattr lremovexattr': 'P',
      'fchmod fchown fchown32 fsetxattr fremovexattr': 'f',
      'fchmodat fchmodat2 fchownat futimesat utimensat utimensat_time64 setxattrat removexattrat': 'dp',
    },
  ],
  ['chdir', { chdir: 'p', fchdir: 'f' }],
  ['fork', { 'fork vfork clone clone3': '' }],
];

export const SYSTEM_CALLS = new Map(
  TABLE.flatMap(([does, calls]) =>
    Object.entries(calls).flatMap(([names, takes]) =>
      names.split(' ').map((name): [string, SystemCall] => [name, { does, takes }]),
    ),
  ),
);
