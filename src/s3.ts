export { s3Fs, type S3Options } from './filesystems/backends/s3';
