import { disk } from '../filesystems/backends/disk';
import { parentOf } from '../filesystems/paths';
import { makeDirectories } from '../filesystems/recursive';
import { pathOf, readProject, scriptsIn, type Project } from './project';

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

function supportText(usesImport: boolean, withCommands: boolean): string {
  if (!withCommands) return usesImport ? "import 'cucumber-fs/register';\n" : "require('cucumber-fs/register');\n";
  const load = usesImport
    ? "import { FsManager } from 'cucumber-fs';"
    : "const { FsManager } = require('cucumber-fs');";
  return `${load}\n\nnew FsManager({ commands: true }).register();\n`;
}

/** The Cucumber configuration that loads TypeScript with what the project has installed. */
function typeScriptConfig({ has, isModule }: Project): object | undefined {
  const [scripts, typeScript] = ['features/**/*.{js,cjs,mjs}', 'features/**/*.ts'];
  if (has('tsx')) return { requireModule: ['tsx/cjs'], require: [typeScript], import: [scripts] };
  if (!has('ts-node')) return undefined;
  return isModule
    ? { loader: ['ts-node/esm'], import: [typeScript, scripts] }
    : { requireModule: ['ts-node/register'], require: [typeScript], import: [scripts] };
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
  const newConfig = project.isTypeScript && !config ? typeScriptConfig(project) : undefined;
  const features = config?.features ?? 'features';
  const root = config?.support?.directory ?? features;
  const extension = config?.support?.extension ?? (newConfig ? 'ts' : 'js');
  const supportFile = `${root === features ? `${root}/support` : root}/fs.${extension}`;

  const scripts = await scriptsIn(root);
  const registration = [...scripts].find(([, text]) => /cucumber-fs\/register|\bFsManager\b/.test(text));
  // A suite with steps of its own may have its own "I run".
  const withCommands = registration ? /\b(commands|aruba): *true/.test(registration[1]) : scripts.size === 0;
  const usesImport = extension.endsWith('ts') || extension === 'mjs' || (extension === 'js' && project.isModule);

  const lines = [
    registration
      ? `Kept ${registration[0]}, which registers the steps.`
      : await writeNew(supportFile, supportText(usesImport, withCommands)),
    await writeNew(`${features}/files.feature`, featureText(withCommands)),
  ];
  if (newConfig) lines.push(await writeNew('cucumber.json', `${JSON.stringify({ default: newConfig }, null, 2)}\n`));
  if (!registration && scripts.has(supportFile))
    lines.push("Add this to a support file: import 'cucumber-fs/register';");
  if (config && !config.support) lines.push(`Check that ${config.file} loads ${supportFile}.`);
  if (project.isTypeScript && !config && !newConfig)
    lines.push('The support file is JavaScript, because neither tsx nor ts-node is installed.');
  const install = project.has('@cucumber/cucumber') ? '' : 'npm install --save-dev @cucumber/cucumber && ';
  return [...lines, '', `Next: ${install}npx cucumber-js`];
}
