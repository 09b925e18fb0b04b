export { sftpFs, type SftpOptions } from './addons/remote/sftp';
