const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contenders in turn, starting with another each round. Each gives the milliseconds that it took. */
export async function race(contenders, rounds) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  // Round -1 warms the caches and the compiler.
  for (let round = -1; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(turn + round + 1) % names.length];
      const milliseconds = await contenders[name]();
      if (round >= 0) times[name].push(milliseconds);
    }
  }
  return times;
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Prints a table row: the median of the rounds' ratios, with their middle half as the spread. */
export function report(work, beside, ours, theirs) {
  const ratios = ours.map((time, round) => time / theirs[round]).sort((a, b) => a - b);
  const [low, high] = [ratios[ratios.length >> 2], ratios.at(-1 - (ratios.length >> 2))];
  const times = `${format(median(ours))} / ${format(median(theirs))} ms`;
  console.log(
    `| ${work} | ${beside} | ${times} | ${median(ratios).toFixed(2)}× (${low.toFixed(2)}–${high.toFixed(2)}) |`,
  );
}

const format = (milliseconds) => milliseconds.toFixed(milliseconds < 10 ? 2 : 0);
