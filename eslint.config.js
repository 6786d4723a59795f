import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycle } from './build/lint/no-import-cycle.js';

// A folder of core/ imports only from the rows above its own.
const PORTABLE_ROWS = [
  ['errors'],
  ['kernels'],
  ['linalg'],
  ['mesh'],
  ['formats', 'materials'],
  ['scene'],
  ['physics', 'acap', 'view', 'examples'],
  ['runtime', 'metrics', 'fit', 'health'],
  ['export', 'control'],
];
const NODE_ROWS = [
  ['threads'],
  ['learn'],
  ['project'],
  ['jobs'],
  ['simulator'],
  ['python'],
  ['reproduce'],
  ['service'],
  ['cli'],
];
const ROWS = [...PORTABLE_ROWS, ...NODE_ROWS];

const noNode = {
  regex: '^(node:|@tensorflow/|better-sqlite3$|electron$)',
  message: 'This code also runs in a page.',
};
const noFronts = { regex: '/(renderer|electron)/', message: 'core/ knows nothing of its fronts.' };

const layerRules = ROWS.flatMap((row, index) =>
  row.map((folder) => {
    const barred = ROWS.slice(index)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [noFronts];
    if (barred.length > 0) {
      patterns.push({
        regex: `^(\\.\\./)+(core/)?(${barred.join('|')})/`,
        message: `core/${folder} imports only from the layers above it (docs/development/architecture.md).`,
      });
    }
    if (index < PORTABLE_ROWS.length) patterns.push(noNode);
    return {
      files: [`core/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

export default defineConfig(
  {
    ignores: ['dist', 'release', 'test-results', 'core/*/generated', '.venv-*', 'resources/python'],
  },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['{core,electron,build,renderer}/**/*.{ts,vue}'],
    plugins: { selvage: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'selvage/no-import-cycle': 'error',
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['{core,electron,build}/**/*.ts'],
    ignores: ['core/kernels/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  layerRules,
  {
    files: ['renderer/**'],
    ignores: ['renderer/vite.config.ts'],
    rules: {
      'vue/no-v-html': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            noNode,
            {
              regex: `/core/(${NODE_ROWS.flat().join('|')})/(?!api/|losses/|modal/duration\\.ts$|settings\\.ts$)`,
              allowTypeImports: true,
              message: 'The window reaches these layers through the service.',
            },
          ],
        },
      ],
    },
  },
);
