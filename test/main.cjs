// Mocha's settings for the tests that need no registry and no server of another project.
module.exports = {
  ...require('../.mocharc.json'),
  spec: 'test/**/*.test.ts',
  ignore: ['test/packed/**', 'test/addons/remote/openssh/**', 'test/addons/remote/rclone/**'],
};
