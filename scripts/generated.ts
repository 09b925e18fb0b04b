// The files that are made from the step list. `npm run generate` writes them; a test fails when they are stale.
import { writeFileSync } from 'node:fs';
import { EVERY_SET, exampleOf, topicsOf, type Listed } from '../src/steps';
import { isNewer } from '../src/steps/first-release';
import type { Step } from '../src/steps/step';

const REFERENCE_INTRO = `# Steps

<!-- Made by \`npm run generate\` from src/steps. -->

\`npx cucumber-fs steps [word]\` prints the same list.

| Notation | Meaning |
| --- | --- |
| \`"P"\`, \`"Q"\`, \`"D"\` | Paths, from the working directory. \`\\"\` is the only escape. |
| \`FS\` | An optional \`in "NAME" fs\` (or \`filesystem\`, or \`file system\`). |
| \`[a]\`, \`a\\|b\` | Optional words, and a choice. |
| \`…\` | An optional subject of up to three words, such as \`I\` or \`the user\`. |
| \`:\` at the end | A doc string or table follows. |
| \`MODE\` | Octal, as for chmod: \`755\`, \`0755\` or \`0o755\`. |

Each entry starts with the step's id, for the [\`steps\` option](api.md#options). One marked *set-up* reads as a check and
changes things, so it is refused under \`Then\`. One marked *newer* came after the first release, and is
[opt-in under some runners](runners.md#newer-sentences). [Paths, variables and patterns](language.md) and
[trees](trees.md) have their own pages.
`;

function referenceEntry(step: Step): string {
  const shown = step.sentence.shown.includes('`') ? `\`\` ${step.sentence.shown} \`\`` : `\`${step.sentence.shown}\``;
  const note = (step.kind === 'setup' ? ', *set-up*' : '') + (isNewer(step) ? ', *newer*' : '');
  return `### ${shown}\n\n\`${step.id}\`${note}. ${step.summary}\n\n\`\`\`gherkin\n${exampleOf(step).join('\n')}\n\`\`\`\n`;
}

function reference(topics: Listed[]): string {
  const sections = topics.flatMap(({ title, option, steps }) => [
    `## ${title}\n${option ? `\nWith \`${option}: true\`.\n` : ''}`,
    ...steps.map(referenceEntry),
  ]);
  return [REFERENCE_INTRO, ...sections].join('\n');
}

/** The regular expression tells an editor that a step is defined; only a Cucumber expression gets completion. */
function editorEntry({ sentence, example, summary }: Step): string {
  const expression = example
    .split('\n', 1)[0]!
    .replace(/^(within \d+ seconds, ).*?(:?)$/, '$1\0$2')
    .replace(/`.*`/, '`\0`')
    .replace(/\/\S+\/$/, '/\0/')
    .replace(/%r<.*>/, '%r<\0>')
    .replace(/"[^"]*"/g, '{string}')
    .replace(/\b\d+\.\d+\b/g, '{float}')
    .replace(/\b\d+\b/g, '{int}')
    .replaceAll('/', '\\/')
    .replaceAll('\0', '{}');
  // The language service reads two backslashes in a regular expression as one.
  const pattern = String(sentence.pattern).replaceAll('\\\\', '\\x5c');
  // Another step's {string} already completes what has single quotes.
  if (sentence.shown.startsWith("'")) return `// ${summary}\nGiven(${pattern});\n`;
  const mark = expression.includes("'") ? '"' : "'";
  return `// ${summary}\nGiven(${pattern});\nGiven(${mark}${expression}${mark});\n`;
}

function editorFile(topics: Listed[]): string {
  const header = '// For editors, which find steps by reading source. Never load it. Made by `npm run generate`.\n';
  return [header, ...topics.flatMap(({ steps }) => steps.map(editorEntry))].join('\n');
}

export function generatedFiles(): Record<string, string> {
  const topics = topicsOf(EVERY_SET);
  const editorFiles = [undefined, 'commands', 'aruba'].map((set) => [
    `editor/${set ?? 'steps'}.js`,
    editorFile(topics.filter(({ option }) => option === set)),
  ]);
  return { 'docs/steps.md': reference(topics), ...Object.fromEntries(editorFiles) };
}

if (require.main === module) for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
