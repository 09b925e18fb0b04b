// The features that whole runs are timed on.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TEMPORARY = 'Given current directory is temporary';
const docString = (text) => `\n"""\n${text}\n"""`;

/** `stepsOf` gives the steps of the nth scenario. */
export function writeFeature(directory, scenarios, stepsOf) {
  const path = join(directory, `${stepsOf.name}-${scenarios}.feature`);
  const all = Array.from({ length: scenarios }, (_, n) => [`Scenario: ${n}`, ...stepsOf(n)]);
  writeFileSync(path, `${['Feature: Benchmark', ...all.flat()].join('\n')}\n`);
  return path;
}

export function singleFiles() {
  const five = (words) =>
    [1, 2, 3, 4, 5].map((n) => `${words} "file${n}.txt" with content:${docString(`content of file ${n}`)}`);
  return [TEMPORARY, ...five('And there is a file'), ...five('Then there should be a file')];
}

function treeSteps(title) {
  const tree = (hash, version) =>
    docString(
      [
        `- index.html: <title>${title}</title>`,
        `- version.txt: ${version}`,
        '- assets:',
        `    - main.${hash}.js: start()`,
        '    - style.css: body {}',
        '    - logo.svg: <svg/>',
      ].join('\n'),
    );
  return [
    TEMPORARY,
    `And there are these files:${tree('3f2b8c1e', 'v1.2.3')}`,
    `Then there should be only these files:${tree('<regexp:[0-9a-f]{8}/>', String.raw`v<regexp:\d+\.\d+\.\d+/>`)}`,
  ];
}

export const sameTree = () => treeSteps('Home');
export const ownTree = (n) => treeSteps(`Page ${n}`);

export const echo = (n) => [TEMPORARY, `When I run \`echo hello ${n}\``, `Then the output should contain "hello ${n}"`];

export function scanOf(directory, text) {
  return function scan() {
    return [`Given current directory is "${directory}"`, `Then no file matching "**" should contain "${text}"`];
  };
}
