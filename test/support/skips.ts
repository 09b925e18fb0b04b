// Counts what was skipped, by capability. MOST_SKIPPED, a fraction, keeps a broken probe from hiding tests.
// These fixtures run once, in the process that hears from every worker. Their `this` is Mocha's runner.
const skipped = [];

export function mochaGlobalSetup() {
  this.on('pending', (test) => skipped.push(test.fullTitle()));
}

export function mochaGlobalTeardown() {
  const counts = new Map();
  const unexplained = [];
  for (const title of skipped) {
    const lacking = /\[needs (.+?)\]/.exec(title)?.[1];
    if (lacking) counts.set(lacking, (counts.get(lacking) ?? 0) + 1);
    else unexplained.push(title);
  }
  if (counts.size > 0)
    console.log(`  Skipped for want of: ${[...counts].map(([name, count]) => `${name} (${count})`).join(', ')}\n`);
  if (unexplained.length > 0) fail(`Skipped without a capability:\n${unexplained.join('\n')}`);

  const most = Number(process.env.MOST_SKIPPED ?? 1);
  if (skipped.length >= most * this.stats.tests && most < 1)
    fail(`${skipped.length} of ${this.stats.tests} tests were skipped, and MOST_SKIPPED is ${most}`);
}

/** Mocha would overwrite an exit code, and has no way to report an error this late. */
function fail(message) {
  console.error(message);
  process.exit(1);
}
