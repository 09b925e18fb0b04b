import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Within the core, a folder may use only those before it.
const CORE = ['util', 'filesystem', 'match', 'undo', 'workspace', 'steps', 'runners'];

const NO_ADDON = {
  regex: '^(\\.\\./)+(addons|cli|manager|operations|index)(/|$)',
  message: 'The core knows no add-on. Give it a hook: see src/core/addon.ts.',
};
const NO_NODE_FS = { regex: '^(node:fs|memfs)', message: 'In the core, only filesystem/ touches node:fs.' };

const restricting = (files, ...patterns) => ({
  files: [files],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const importRules = [
  restricting('src/core/**', NO_ADDON, NO_NODE_FS),
  ...CORE.map((folder, position) => {
    const later = CORE.slice(position + 1).map((name) => ({
      regex: `^(\\.\\./)+${name}(/|$)`,
      message: `${name}/ comes after ${folder}/, and imports point one way.`,
    }));
    return restricting(`src/core/${folder}/**`, NO_ADDON, ...later, ...(folder === 'filesystem' ? [] : [NO_NODE_FS]));
  }),
  {
    // That rule sees neither `require()` nor `import()`.
    files: ['src/core/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(CallExpression[callee.name="require"], ImportExpression, TSImportType) Literal[value=/addons/]',
          message: NO_ADDON.message,
        },
      ],
    },
  },
];

export default typescript.config(
  { ignores: ['dist', 'editor', '**/snapshots/dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
    rules: {
      // Libraries load on first use, and names may hold any character.
      '@typescript-eslint/no-require-imports': 'off',
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  { files: ['examples/*/fixtures/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  importRules,
);
