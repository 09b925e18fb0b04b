# Usage: ftp-server.py PORT DIRECTORY PASSWORD. A directory named "private" may not be listed.
import errno
import os
import sys

from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.filesystems import AbstractedFS
from pyftpdlib.handlers import FTPHandler
from pyftpdlib.servers import FTPServer


class Files(AbstractedFS):
    def listdir(self, path):
        if os.path.basename(path) == "private":
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        return super().listdir(path)


port, directory, password = sys.argv[1:]
FTPHandler.authorizer = DummyAuthorizer()
FTPHandler.authorizer.add_user("tester", password, directory, perm="elradfmwMT")
FTPHandler.abstracted_fs = Files
FTPHandler.auth_failed_timeout = 0.01
FTPServer(("127.0.0.1", int(port)), FTPHandler).serve_forever()
