export { sftpFs, type SftpOptions } from './filesystems/backends/sftp';
