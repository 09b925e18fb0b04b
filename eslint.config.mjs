import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Imports point one way: a folder may use only those before it.
const FOLDERS = [
  'base',
  'filesystems',
  'content',
  'reading',
  'tree',
  'accept',
  'report',
  'undo',
  'workspace',
  'operations',
  'steps',
  'manager',
  'cli',
];
const NODE_FS = { regex: '^(node:fs|memfs)', message: 'Only src/filesystems touches node:fs or memfs.' };

const importRules = FOLDERS.map((folder, position) => {
  const later = {
    regex: `^(\\.\\./)+(${[...FOLDERS.slice(position + 1), 'contract'].join('|')})(/|$)`,
    message: 'Imports point one way.',
  };
  return {
    files: [`src/${folder}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: folder === 'filesystems' ? [later] : [later, NODE_FS] },
      ],
    },
  };
});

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
  { files: ['examples/*/fixtures/**'], languageOptions: { globals: globals.browser } },
  importRules,
);
