// An S3 server in a process of its own, so that a test can kill it. It prints its port.
import S3rver from 's3rver';
import Store from 's3rver/lib/stores/filesystem.js';

// On Windows it takes any "&" in a file's name for an escape of its own.
if (process.platform === 'win32')
  Store.decodeKeyPath = (path) =>
    path.replace(/&(22|2a|3[acef]|5c|7c)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

const server = new S3rver({
  address: '127.0.0.1',
  port: 0,
  silent: true,
  directory: process.argv[2],
  configureBuckets: [{ name: 'bucket' }],
});
const { port } = await server.run();
// The tests' client never tries again, so an idle connection must not close just as it is used.
server.httpServer.keepAliveTimeout = 0;
console.log(port);
process.stdin.on('end', () => process.exit()).resume();
