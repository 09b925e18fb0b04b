import { disk } from '../core/filesystem/disk';
import { parentOf } from '../core/filesystem/paths';
import { makeDirectories } from '../core/filesystem/traversal/recursive';
import { hasFeaturesIn, pathOf, readProject, scriptsIn, type ProjectInfo } from './project';

function featureText(withCommands: boolean): string {
  const action = withCommands
    ? `When I successfully run \`node -e "fs.cpSync('src', 'dist', { recursive: true })"\``
    : 'When I copy "src" to "dist"';
  return `Feature: Files

  Scenario: A build copies its input
    Given the working directory is temporary
    And there are these files:
      """
      - src/hello.txt: Hello
      """
    # Put your own tool here.
    ${action}
    Then there should be only these files in "dist":
      """
      - hello.txt: Hello
      """
`;
}

function supportText(usesImport: boolean, hasSteps: boolean): string {
  const load = usesImport
    ? "import { FsManager } from 'cucumber-fs';"
    : "const { FsManager } = require('cucumber-fs');";
  const register = hasSteps
    ? '// Your own steps get their text as typed, with $CWD and the like left alone.\nnew FsManager({ expandAllSteps: false }).register();'
    : 'new FsManager({ commands: true, failOnWarning: true }).register();';
  return `${load}\n\n${register}\n`;
}

interface TypeScriptSetUp {
  extension: string;
  config: object;
  /** A script that the configuration loads first. */
  loader?: { file: string; text: string };
}

// Node refuses tsx as a --loader, which is what Cucumber's `loader` is; and its require hook has no top-level await.
const TSX_LOADER = { file: 'tsx-register.js', text: "import { register } from 'tsx/esm/api';\n\nregister();\n" };

/** How Cucumber can load TypeScript: with what the project has installed, or else by Node itself. */
function typeScriptSetUp({ has, isModule }: ProjectInfo, hasScripts: boolean): TypeScriptSetUp | undefined {
  const [scripts, typeScript] = ['features/**/*.{js,cjs,mjs}', 'features/**/*.ts'];
  const required = (hook: string): TypeScriptSetUp => ({
    extension: 'ts',
    config: { requireModule: [hook], require: [typeScript], import: [scripts] },
  });
  if (has('tsx')) {
    if (!isModule) return required('tsx/cjs');
    return { extension: 'ts', config: { import: [`./${TSX_LOADER.file}`, typeScript, scripts] }, loader: TSX_LOADER };
  }
  if (has('ts-node')) {
    if (!isModule) return required('ts-node/register');
    return { extension: 'ts', config: { loader: ['ts-node/esm'], import: [typeScript, scripts] } };
  }
  // Scripts that are there already are loaded in some way of their own, which a new configuration could break.
  if (hasScripts || !(process.features as { typescript?: unknown }).typescript) return undefined;
  // Node does not turn `import` into `require`, so outside an ES package the file must say that it is a module.
  return { extension: isModule ? 'ts' : 'mts', config: { import: ['features/**/*.{ts,mts,cts}', scripts] } };
}

async function writeNew(relative: string, text: string): Promise<string> {
  if (await disk.stat(pathOf(relative))) return `Kept ${relative}, which exists.`;
  await makeDirectories(disk, parentOf(pathOf(relative)));
  await disk.write(pathOf(relative), Buffer.from(text));
  return `Wrote ${relative}`;
}

export async function init(): Promise<string[]> {
  const project = await readProject();
  const { config } = project;
  const features = config?.features ?? 'features';
  const root = config?.support?.directory ?? features;
  const scripts = await scriptsIn(root);
  const setUp = project.isTypeScript && !config ? typeScriptSetUp(project, scripts.size > 0) : undefined;
  const extension = config?.support?.extension ?? setUp?.extension ?? 'js';
  const supportFile = `${root === features ? `${root}/support` : root}/fs.${extension}`;

  const registration = [...scripts].find(([, text]) =>
    /['"`]cucumber-fs\/register|\bFsManager\b/.test(text.replace(/^\s*\/\/.*/gm, '')),
  );
  // A configuration may load steps from elsewhere, but then there are features that use them.
  const hasSteps = scripts.size > 0 || (await hasFeaturesIn(features));
  // A suite with steps of its own may have its own "I run".
  const withCommands = registration ? /\b(commands|aruba): *true/.test(registration[1]) : !hasSteps;
  const usesImport = extension.endsWith('ts') || extension === 'mjs' || (extension === 'js' && project.isModule);

  const lines = [
    registration
      ? `Kept ${registration[0]}, which registers the steps.`
      : await writeNew(supportFile, supportText(usesImport, hasSteps)),
    await writeNew(`${features}/files.feature`, featureText(withCommands)),
  ];
  if (setUp?.loader) lines.push(await writeNew(setUp.loader.file, setUp.loader.text));
  if (setUp) lines.push(await writeNew('cucumber.json', `${JSON.stringify({ default: setUp.config }, null, 2)}\n`));
  if (!registration && scripts.has(supportFile))
    lines.push(`Add this to a support file:\n\n${supportText(usesImport, hasSteps)}`);
  if (config && !config.support) lines.push(`Check that ${config.file} loads ${supportFile}.`);
  if (project.isTypeScript && !config && !setUp)
    lines.push('The support file is JavaScript, because neither tsx nor ts-node is installed.');
  const install = project.has('@cucumber/cucumber') ? '' : 'npm install --save-dev @cucumber/cucumber && ';
  return [...lines, '', `Next: ${install}npx cucumber-js`];
}
