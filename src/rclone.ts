export { rcloneFs, type RcloneOptions } from './filesystems/backends/rclone';
