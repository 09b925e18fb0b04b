// An S3 server in a process of its own, so that a test can kill it. It prints its port.
import S3rver from 's3rver';

const server = new S3rver({
  address: '127.0.0.1',
  port: 0,
  silent: true,
  directory: process.argv[2],
  configureBuckets: [{ name: 'bucket' }],
});
console.log((await server.run()).port);
process.stdin.on('end', () => process.exit()).resume();
