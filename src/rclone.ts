export { rcloneFs, type RcloneOptions } from './addons/remote/rclone';
