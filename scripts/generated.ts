// The files that are made from the step list. `npm run generate` writes them; a test fails when they are stale.
import { writeFileSync } from 'node:fs';
import { catalog } from '../src/addons';
import { exampleOf, type Listed } from '../src/core/steps/catalog';
import type { Step } from '../src/core/steps/step';

/** The ids of the steps that most suites use. Their examples must fit one page. */
const EVERYDAY = `
  temporary-directory copied-directory temporary-home
  create-file-with-text create-directory create-tree copy-or-move replace delete
  file-exists directory-exists absent permission size
  content contains data-containing
  exact-tree contained-tree glob-count glob-contains
  same-as snapshot remember changes ignore
  open-archive fault within
  run-successfully run-in-background set-environment-variable wait-for-output type exit-status output-contains
  run-in-terminal press screen-contains`;

const HEADING = `# Steps

<!-- Made by \`npm run generate\` from the source. -->

The everyday sentences, by example. A topic's link leads to all of its own, and \`npx cucumber-fs steps [word]\` searches them.
`;

const NOTATION = `## Notation

| Notation | Meaning |
| --- | --- |
| \`"P"\`, \`"Q"\`, \`"D"\` | Paths, from the working directory. \`\\"\` is the only escape. |
| \`FS\` | An optional \`in "NAME" fs\` (or \`filesystem\`, or \`file system\`). |
| \`[a]\`, \`a\\|b\` | Optional words, and a choice. |
| \`…\` | An optional subject of up to three words, such as \`I\` or \`the user\`. |
| \`:\` at the end | A doc string or table follows. |
| \`MODE\` | Octal, as for chmod: \`755\`, \`0755\` or \`0o755\`. |

Each entry starts with the step's id, for the [\`steps\` option](reference/api.md#options). One marked *set-up* reads as a check and
changes things, so it is refused under \`Then\`. One marked *newer* is outside the fixed set that every runner gets, and is
[opt-in under some runners](reference/runners.md#newer-sentences). [Paths, variables and patterns](reference/language.md) and
[trees](reference/trees.md) have their own pages.
`;

const code = (text: string): string => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

function overview(topics: Listed[]): string {
  const ids = EVERYDAY.trim().split(/\s+/);
  const rows = topics.flatMap(({ title, steps }) =>
    ids
      .flatMap((id) => steps.filter((step) => step.id === id))
      .map((step, i) => {
        const [first, ...block] = exampleOf(step);
        const below = block.map((line) => line.trim()).find((line) => line !== '"""');
        const example = [first!, ...(below ? [below] : [])].map(code).join(' ').replaceAll('|', '\\|');
        return `| ${example} | ${i === 0 ? `[${title}](#${title.toLowerCase().replaceAll(' ', '-')})` : ''} |\n`;
      }),
  );
  if (rows.length !== ids.length) throw new Error('EVERYDAY has an id that no step has');
  return `| Example, and the first line below it | Topic |\n| --- | --- |\n${rows.join('')}`;
}

function referenceEntry(step: Step): string {
  const note = (step.kind === 'setup' ? ', *set-up*' : '') + (catalog.isNewer(step) ? ', *newer*' : '');
  return `### ${code(step.sentence.shown)}\n\n\`${step.id}\`${note}. ${step.summary}\n\n\`\`\`gherkin\n${exampleOf(step).join('\n')}\n\`\`\`\n`;
}

function reference(topics: Listed[]): string {
  const sections = topics.flatMap(({ title, option, steps }) => [
    `## ${title}\n${option ? `\nWith \`${option}: true\`.\n` : ''}`,
    ...steps.map(referenceEntry),
  ]);
  return [HEADING, overview(topics), NOTATION, ...sections].join('\n');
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
  const topics = catalog.topics();
  const editorFiles = [undefined, 'commands', 'aruba'].map((set) => [
    `editor/${set ?? 'steps'}.js`,
    editorFile(topics.filter(({ option }) => option === set)),
  ]);
  return { 'docs/steps.md': reference(topics), ...Object.fromEntries(editorFiles) };
}

if (require.main === module) for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
