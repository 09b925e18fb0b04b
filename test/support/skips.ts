// Counts what was skipped, by capability. MOST_SKIPPED, a fraction, keeps a broken probe from hiding tests.
export const mochaHooks = {
  afterAll() {
    const counts = new Map();
    const unexplained = [];
    const root = this.test.parent;
    root.eachTest((test) => {
      if (!test.isPending()) return;
      const lacking = /\[needs (.+?)\]/.exec(test.fullTitle())?.[1];
      if (lacking) counts.set(lacking, (counts.get(lacking) ?? 0) + 1);
      else unexplained.push(test.fullTitle());
    });
    if (counts.size > 0)
      console.log(`\n\n  Skipped for want of: ${[...counts].map(([name, count]) => `${name} (${count})`).join(', ')}`);
    if (unexplained.length > 0) throw new Error(`Skipped without a capability:\n${unexplained.join('\n')}`);

    const skipped = [...counts.values()].reduce((sum, count) => sum + count, 0);
    const most = Number(process.env.MOST_SKIPPED ?? 1);
    if (skipped >= most * root.total() && most < 1)
      throw new Error(`${skipped} of ${root.total()} tests were skipped, and MOST_SKIPPED is ${most}`);
  },
};
