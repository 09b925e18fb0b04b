"""Shows a directory as a disk that ignores letter case and normal form, and keeps names as given, as macOS's does.

Usage: folding-disk.py STORE MOUNT_POINT
"""
import os
import sys
import unicodedata

from fusepy import FUSE, Operations, fuse_get_context

STORE, MOUNT_POINT = sys.argv[1:]
IS_ROOT = os.geteuid() == 0


def fold(name):
    return unicodedata.normalize("NFD", name).lower()


def stored(path):
    """The kernel has followed the links on the way already."""
    if os.path.lexists(STORE + path):
        return STORE + path
    parent, name = os.path.split(path)
    directory, folded = stored(parent), fold(name)
    return os.path.join(directory, next((other for other in os.listdir(directory) if fold(other) == folded), name))


def give_to_caller(path):
    if IS_ROOT:
        uid, gid, _ = fuse_get_context()
        os.lchown(path, uid, gid)


def creating(make):
    def method(self, path, *args):
        at = stored(path)
        result = make(at, *args)
        give_to_caller(at)
        return result

    return method


def on_path(call):
    return lambda self, path, *args: call(stored(path), *args)


class FoldingDisk(Operations):
    use_ns = True

    create = creating(lambda at, mode: os.open(at, os.O_RDWR | os.O_CREAT | os.O_EXCL, mode))
    mkdir = creating(os.mkdir)
    mknod = creating(os.mknod)
    symlink = creating(lambda at, target: os.symlink(target, at))

    chmod = on_path(os.chmod)
    chown = on_path(os.lchown)
    open = on_path(os.open)
    readlink = on_path(os.readlink)
    rmdir = on_path(os.rmdir)
    unlink = on_path(os.unlink)
    readdir = on_path(lambda at, _: [".", "..", *os.listdir(at)])
    link = on_path(lambda at, existing: os.link(stored(existing), at, follow_symlinks=False))
    utimens = on_path(lambda at, times: os.utime(at, ns=times, follow_symlinks=False))

    def getattr(self, path, descriptor=None):
        stats = os.lstat(stored(path)) if path else os.fstat(descriptor)
        plain = {f"st_{name}": getattr(stats, f"st_{name}") for name in ("ino", "mode", "nlink", "uid", "gid", "size")}
        return plain | {f"st_{name}": getattr(stats, f"st_{name}_ns") for name in ("atime", "mtime", "ctime")}

    def rename(self, old, new):
        target = stored(new)
        os.rename(stored(old), target)
        os.rename(target, os.path.join(os.path.dirname(target), os.path.basename(new)))

    def truncate(self, path, size, descriptor=None):
        os.truncate(descriptor or stored(path), size)

    def read(self, _path, size, position, descriptor):
        return os.pread(descriptor, size, position)

    def write(self, _path, data, position, descriptor):
        return os.pwrite(descriptor, data, position)

    def release(self, _path, descriptor):
        os.close(descriptor)


os.umask(0)
# The kernel takes each spelling for another entry, so it may remember none.
FUSE(
    FoldingDisk(),
    MOUNT_POINT,
    foreground=True,
    nothreads=True,
    use_ino=True,
    hard_remove=True,
    big_writes=True,
    default_permissions=True,
    allow_other=IS_ROOT,
    attr_timeout=0,
    entry_timeout=0,
)
