// The folder preload/ as one script. This file is not shipped: the build writes the one that is, and a checkout uses that.
export const { code } = require('../../../dist/chunks/preload-code.js') as { code: string };
