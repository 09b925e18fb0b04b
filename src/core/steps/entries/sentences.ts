import {
  choice,
  directory,
  flag,
  inFs,
  mode,
  not,
  optional,
  otherPath,
  path,
  quoted,
  size,
  kind,
  glob,
} from '../fragments';
import { sentence } from '../sentence';
import { assertion, type Topic } from '../step';
import { loadOnUse } from '../../util/load-on-use';
import { checkingKind } from '../finding/kinds';

const { assertOwner, assertEmptyDirectory, assertEmptyFile, assertExecutable } = loadOnUse(
  () => require('./assert-state') as typeof import('./assert-state'),
);
const { assertChecksum, assertGlobSize, assertSize } = loadOnUse(
  () => require('./assert-measures') as typeof import('./assert-measures'),
);
const { assertAbsent, assertDirectory, assertFile, assertNewer, assertPermission, assertSymlink } = loadOnUse(
  () => require('./assert-entry') as typeof import('./assert-entry'),
);

export const entries: Topic = {
  title: 'Asserting one path',
  steps: [
    assertion({
      id: 'file-exists',
      sentence: sentence`there should be a file ${path}${inFs}`,
      summary: 'P exists and is not a directory.',
      example: 'there should be a file "dist/app.js"',
      run: (workspace, path, fs) => assertFile(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'directory-exists',
      sentence: sentence`there should be a directory ${directory}${inFs}`,
      summary: 'D is a directory.',
      example: 'there should be a directory "dist"',
      run: (workspace, path, fs) => assertDirectory(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'symlink-exists',
      sentence: sentence`there should be a symlink ${path}${inFs} to ${otherPath}`,
      summary: 'P is a link whose stored target is Q.',
      example: 'there should be a symlink "latest" to "dist"',
      run: (workspace, path, fs, target) => assertSymlink(workspace.locate(path, fs), target),
    }),
    assertion({
      id: 'absent',
      sentence: sentence`there should be no file|directory ${path}${inFs}`,
      summary: 'Nothing is at P, not even a broken link. It fails where that cannot be known.',
      example: 'there should be no file "dist/.env"',
      run: (workspace, path, fs) => assertAbsent(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'exists',
      sentence: sentence`${kind} ${path}${inFs} should${not} exist`,
      summary: 'As `there should be a` and `there should be no`. With `not`, nothing of any kind is at P.',
      example: 'file "dist/.env" should not exist',
      run: (workspace, kind, path, fs, not) =>
        (not ? assertAbsent : kind === 'file' ? assertFile : assertDirectory)(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'empty',
      sentence: sentence`${kind} ${path}${inFs} should${not} be empty`,
      summary: 'It has no bytes, or no entries, ignored ones included. A missing path, or the other kind, fails both.',
      example: 'file "notes.txt" should not be empty',
      run: (workspace, kind, path, fs, not) =>
        (kind === 'file' ? assertEmptyFile : assertEmptyDirectory)(workspace.locate(path, fs), { not }),
    }),
    assertion({
      id: 'executable',
      sentence: sentence`file ${path}${inFs} should${not} be executable`,
      summary:
        'Its owner may run it; with `not`, nobody may. A missing file, or a filesystem without permissions, fails both.',
      example: 'file "notes.txt" should not be executable',
      run: (workspace, path, fs, not) => assertExecutable(workspace.locate(path, fs), { not }),
    }),
    assertion({
      id: 'permission',
      sentence: sentence`${kind} ${path} permission${inFs} should be ${mode}`,
      summary: 'P has the permission.',
      example: 'file "dist/app.js" permission should be 0644',
      run: (workspace, kind, path, fs, mode) =>
        checkingKind(workspace.locate(path, fs), kind, (at) => assertPermission(at, mode)),
    }),
    assertion({
      id: 'owner',
      sentence: sentence`${kind} ${path}${inFs} should be owned by ${quoted('UID:GID')}`,
      summary:
        'P has the user and the group, as numbers. A link is followed. The other kind, or an entry without an owner, fails.',
      example: 'file "bin/app" in "image" fs should be owned by "0:0"',
      run: (workspace, kind, path, fs, owner) => assertOwner(workspace.locate(path, fs), kind, owner),
    }),
    assertion({
      id: 'size',
      sentence: sentence`${kind} ${path}${flag(' gzipped')} size${inFs} should be${optional(' ', choice('at most', 'at least'))} ${size}`,
      summary:
        'UNIT is B, byte[s], kB, MB, GB, KiB, MiB or GiB. A directory is the sum of its files, each gzipped alone.',
      example: 'directory "dist" gzipped size should be at most 1.5 kB',
      run: (workspace, kind, path, gzipped, fs, bound, bytes) =>
        checkingKind(workspace.locate(path, fs), kind, (at) => assertSize(at, bytes, { bound, gzipped })),
    }),
    assertion({
      id: 'glob-size',
      sentence: sentence`files matching ${glob}${flag(' gzipped')} size${inFs} should be${optional(' ', choice('at most', 'at least'))} ${size}`,
      summary: 'The same, for the sum of the files that match. It fails where none does.',
      example: 'files matching "dist/**/*.js" gzipped size should be at most 1.5 kB',
      run: (workspace, glob, gzipped, fs, bound, bytes) =>
        assertGlobSize(workspace, glob, bytes, { fs, bound, gzipped }),
    }),
    assertion({
      id: 'checksum',
      sentence: sentence`file ${path} ${choice('sha256', 'sha512', 'sha1', 'md5')}${inFs} should be ${quoted('HEX')}`,
      summary: 'P has the checksum.',
      example: 'file "notes.txt" md5 should be "5d41402abc4b2a76b9719d911017c592"',
      run: (workspace, path, algorithm, fs, hex) => assertChecksum(workspace.locate(path, fs), algorithm, hex),
    }),
    assertion({
      id: 'newer',
      sentence: sentence`file ${path}${inFs} should be newer than ${otherPath}${inFs}`,
      summary: 'P was modified strictly later than Q.',
      example: 'file "dist/app.js" should be newer than "notes.txt"',
      run: (workspace, path, fs, other, otherFs) =>
        assertNewer(workspace.locate(path, fs), workspace.locate(other, otherFs)),
    }),
  ],
};
