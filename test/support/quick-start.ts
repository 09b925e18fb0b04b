// Node parses every certificate as it starts where it is given extra ones, which more than doubles the time of a short command.
// The tests start thousands, and only npm, which gets the outside environment, reaches past this machine.
export const mochaHooks = {
  beforeEach() {
    delete process.env.NODE_EXTRA_CA_CERTS;
  },
};
