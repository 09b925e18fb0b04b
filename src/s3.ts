export { s3Fs, type S3Options } from './addons/remote/s3';
