// By default Cucumber would load the fixtures' programs as support code too.
module.exports = { default: { import: ['features/support/*.mjs'] } };
