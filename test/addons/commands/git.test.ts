import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { inheritedEnvironment } from '../../../src/addons/commands/git-environment';
import { fromNative } from '../../../src/core/filesystem/paths';
import { gitFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { CUCUMBER, link } from '../../support/process';
import { scenarios, TEMPORARY } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

const git = (...args) => execFileSync('git', args, { encoding: 'utf8', stdio: 'pipe' }).trim();

function commitAll(directory) {
  write({ [`${sandbox.home}/.gitconfig`]: '[user]\nname = test\nemail = test@example.invalid\n' });
  write({ [`${directory}/sub/tracked`]: 'text' });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'First']]) git('-C', directory, ...args);
}

function useTmp(directory) {
  fs.mkdirSync(directory, { recursive: true });
  process.env.TMPDIR = process.env.TEMP = directory;
}

const findsNone = (options = '') => [
  `When I run \`git ${options} rev-parse --show-toplevel\``,
  'Then it should fail with "not a git repository"',
];
const finds = (top, options = '') => [
  `When I run \`git ${options} rev-parse --show-toplevel\``,
  `Then it should pass with exactly "${fromNative(top)}"`,
];

describe('git', () => {
  const withGit = needs('git');
  let remembered;
  const remember = (workspace) => void (remembered = workspace.cwd);
  const { passes, fails } = scenarios({ options: { commands: true, variables: { FIRST: () => remembered ?? '' } } });

  withGit.it("leaves the repository alone, from a linked worktree's pre-commit hook", () => {
    commitAll(sandbox.project);
    const linked = path.join(sandbox.root, 'linked');
    git('worktree', 'add', '-b', 'topic', linked);
    link();
    write({
      // The scenario's own commit must not start the suite again.
      '.git/hooks/pre-commit': `#!/bin/sh\n[ -n "$IN_HOOK" ] || IN_HOOK=1 "${process.execPath}" "${CUCUMBER}" > "${sandbox.root}/log" 2>&1\n`,
      [`${linked}/features/support.mjs`]:
        "import { FsManager } from 'cucumber-fs'; new FsManager({ commands: true }).register();",
      [`${linked}/features/git.feature`]: `Feature: F
        Scenario: S
          ${TEMPORARY}
          And there is a file "scratch"
          When I successfully run \`git init\`
          And I successfully run \`git add -A\`
          And I successfully run \`git commit -m Scratch\``,
    });
    fs.chmodSync('.git/hooks/pre-commit', 0o755);
    const config = read('.git/config');
    git('-C', linked, 'add', '.');
    expect(() => git('-C', linked, 'commit', '-m', 'Second')).not.to.throw();
    expect(read(`${sandbox.root}/log`)).to.include('1 scenario (1 passed)');
    expect(read('.git/config')).to.equal(config);
    expect(git('log', '--format=%s', 'topic')).to.equal('Second\nFirst');
    expect(git('ls-tree', '-r', '--name-only', 'topic')).to.equal(
      'features/git.feature\nfeatures/support.mjs\nsub/tracked',
    );
  });

  withGit.it('inherits none of the variables that git lists, in a command or in gitFs', async () => {
    commitAll(sandbox.project);
    const listed = git('rev-parse', '--local-env-vars').split('\n');
    expect(listed).to.include('GIT_DIR');
    const others = ['GIT_INTERNAL_SUPER_PREFIX', 'GIT_CONFIG_KEY_0', 'GIT_CONFIG_VALUE_12', 'GIT_QUARANTINE_PATH'];
    for (const name of [...listed, ...others]) process.env[name] = `${sandbox.root}/of-the-hook`;
    Object.assign(process.env, { GIT_AUTHOR_NAME: 'kept', git_dir: 'kept' });
    await passes(
      'When I run `node -p "Object.entries(process.env).map((pair) => pair.join(\'=\')).join()"`',
      'Then the output should not contain "of-the-hook"',
      'And the output should contain "GIT_AUTHOR_NAME=kept"',
      'And the output should contain "git_dir=kept"',
    );
    expect(await gitFs('.', 'HEAD').stat('/sub/tracked')).to.include({ size: 4 });
  });

  withGit.it('opens a revision whatever GIT_OBJECT_DIRECTORY is', async () => {
    commitAll(sandbox.project);
    process.env.GIT_OBJECT_DIRECTORY = sandbox.home;
    await passes(
      'When I open revision "HEAD" of "." as "git" fs',
      'Then file "sub/tracked" in "git" fs should contain "text"',
    );
  });

  it('knows the variables in any letter case on Windows', () => {
    Object.assign(process.env, { Git_Dir: 'hook', git_config_key_0: 'hook', Git_Editor: 'kept' });
    const { platform } = process;
    Object.defineProperty(process, 'platform', { value: 'win32' });
    try {
      const names = Object.keys(inheritedEnvironment([])).map((name) => name.toUpperCase());
      expect(names.filter((name) => name.startsWith('GIT_'))).to.eql(['GIT_EDITOR']);
    } finally {
      Object.defineProperty(process, 'platform', { value: platform });
    }
  });

  withGit.it('takes the variables that a scenario sets', async () => {
    commitAll(sandbox.project);
    useTmp(`${sandbox.project}/tmp`);
    await passes(
      TEMPORARY,
      ...findsNone(),
      'Given I set the environment variable "GIT_CEILING_DIRECTORIES" to ""',
      ...finds(sandbox.project),
    );
    await passes(
      TEMPORARY,
      'And I set the environment variable "GIT_DIR" to "$TEST_DIR/.git"',
      'When I run `git log --format=%s`',
      'Then it should pass with exactly "First"',
    );
  });

  const PLACES = {
    'inside the project': () => useTmp(`${sandbox.project}/tmp`),
    'the project itself': () => useTmp(sandbox.project),
    'above the project, in another repository': () => {
      git('init', sandbox.root);
      useTmp(path.dirname(sandbox.project));
    },
    'a link into the project': () => {
      write({ 'tmp/': '' });
      fs.symlinkSync(`${sandbox.project}/tmp`, `${sandbox.root}/link`);
      useTmp(`${sandbox.root}/link`);
    },
    'a path with a colon': () => useTmp(`${sandbox.project}/a:b/tmp`),
    'a repository with a colon': () => {
      git('init', `${sandbox.root}/a:b`);
      useTmp(`${sandbox.root}/a:b`);
    },
    'inside a bare repository with a colon': () => {
      git('init', '--bare', `${sandbox.root}/a:b`);
      useTmp(`${sandbox.root}/a:b/tmp`);
    },
  };
  for (const [place, arrange] of Object.entries(PLACES)) {
    const also = place.includes('colon') ? ['any character in a name'] : place.includes('link') ? ['links'] : [];
    needs('git', ...also).it(
      `stops at a temporary directory, and finds the project, where TMPDIR is ${place}`,
      async () => {
        commitAll(sandbox.project);
        arrange();
        await passes(
          TEMPORARY,
          remember,
          ...findsNone(),
          'Given there is a directory "a/b"',
          ...findsNone('-C a/b'),
          (workspace) => workspace.enter(fromNative(`${remembered}/a/b`)),
          ...findsNone(),
          TEMPORARY,
          ...findsNone('-C $FIRST'),
          'When I successfully run `git init $FIRST`',
          ...finds('$FIRST', '-C $FIRST/a/b'),
          (workspace) => workspace.enter(fromNative(sandbox.project)),
          ...finds(sandbox.project),
          (workspace) => workspace.enter(fromNative(`${sandbox.project}/sub`)),
          ...finds(sandbox.project),
          'When I open revision "HEAD" of "." as "git" fs',
        );
        await passes(
          TEMPORARY,
          remember,
          (workspace) => workspace.enter(fromNative(sandbox.project)),
          ...findsNone('-C $FIRST'),
        );
        await fails([TEMPORARY, 'When I open revision "HEAD" of "." as "git" fs'], 'not a git repository');
      },
    );
  }

  withGit.it('finds the repository above a project that is inside TMPDIR', async () => {
    commitAll(sandbox.root);
    useTmp(path.dirname(sandbox.project));
    await passes(
      TEMPORARY,
      ...findsNone(),
      (workspace) => workspace.enter(fromNative(sandbox.project)),
      ...finds(sandbox.root),
    );
  });

  needs('git', 'any character in a name', 'sh').it(
    "keeps the user's own ceilings, and removes the link that stands for a path with a colon",
    async () => {
      commitAll(sandbox.project);
      useTmp(`${sandbox.project}/a:b`);
      process.env.GIT_CEILING_DIRECTORIES = `:${sandbox.project}`;
      await passes(
        TEMPORARY,
        ...findsNone(),
        ...findsNone('-C $TEST_DIR/sub'),
        'When I run the following commands:\nprintenv GIT_CEILING_DIRECTORIES > $TEST_DIR/list',
      );
      const [standIn, ...inherited] = read('list').trim().split(':');
      expect(inherited).to.deep.equal(['', sandbox.project]);
      expect(() => fs.lstatSync(standIn)).to.throw('ENOENT');
    },
  );
});
