// Sweeps and traces, beside plain runs of the same command, in this process.
import { fileURLToPath } from 'node:url';
import { createWorkspace } from 'cucumber-fs';
import { race, report, timed } from './timing.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Times the steps, after those that set them up. */
const timeOf = (given, steps) => async () => {
  const workspace = createWorkspace({ commands: true, chdir: 'never' });
  try {
    for (const step of given) await workspace.step(...[step].flat());
    return await timed(async () => {
      for (const step of steps) await workspace.step(step);
    });
  } finally {
    await workspace.close();
  }
};

export async function sweeps() {
  for (const files of [1, 10]) {
    const save = `for (let i = 0; i < ${files}; i++) { fs.writeFileSync('new', 'text'); fs.renameSync('new', 'file' + i); }`;
    const given = [
      'the working directory is temporary',
      ['there is a file "save.js" with content:', `const fs = require('fs'); ${save}`],
    ];
    // Each save has three points in its write and one before its rename.
    const points = 4 * files + 1;
    const times = await race(
      {
        sweep: timeOf(given, ['wherever `node save.js` is killed, file "file0" should be as before or after']),
        plain: timeOf(given, Array(points).fill('I successfully run `node save.js`')),
      },
      7,
    );
    report(`A sweep of ${points} points, in a bare Node script`, `${points} plain runs`, times.sweep, times.plain);
  }
  const given = ['the working directory is temporary', 'there is a file "config.json" with content "{}"'];
  const line = `\`node "${here('../examples/kills/fixtures/cfg.mjs')}" b 2\``;
  const times = await race(
    {
      sweep: timeOf(given, [`wherever ${line} is killed, file "config.json" should be as before or after`]),
      plain: timeOf(given, Array(7).fill(`I successfully run ${line}`)),
    },
    7,
  );
  report('A sweep of 7 points, with write-file-atomic', '7 plain runs', times.sweep, times.plain);
}

export async function tracing() {
  const given = [
    `the working directory is a copy of "${here('../examples/vite/fixtures/app')}" with the project's packages`,
  ];
  const build = 'I successfully run `vite build`';
  const times = await race(
    {
      traced: timeOf(given, ['commands are traced', build, 'file "index.html" should have been read']),
      plain: timeOf(given, [build]),
    },
    11,
  );
  report('A traced Vite build, and a check of it', 'an untraced build', times.traced, times.plain);
}
