module.exports = {
  default: {
    requireModule: ['ts-node/register'],
    require: ['features/support/*.ts'],
  },
};
