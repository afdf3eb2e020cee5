import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// From the top down: a lib may import only those after it.
const LIBS = [
  'entry-points',
  'cli',
  'openapi',
  'odata',
  'versioning',
  'contract',
  'bridges',
  'sql',
  'writes',
  'formats',
  'query',
  'uri',
  'edm',
  'api-version',
];
const FIRST_WITHOUT_NEST = LIBS.indexOf('contract');
const TESTS = ['test/**', '**/*.spec.ts', '**/*.fixture.ts'];

const anyOf = (libs) => `^(\\.\\./)+(${libs.join('|')})/`;

function importRules(lib, rank) {
  const others = LIBS.filter((other) => other !== lib);
  // Versioning is an entry point of its own, which must load no OData.
  const allowed = lib === 'versioning' ? ['api-version'] : LIBS.slice(rank + 1);
  const patterns = [
    {
      regex: anyOf(others.filter((other) => !allowed.includes(other))),
      message: `libs/${lib} may import only: ${allowed.join(', ') || 'no other lib'}.`,
    },
    { regex: `${anyOf(others)}(?!([a-z]+/)?index\\.js$)`, message: 'Import another lib through its index.' },
  ];
  if (rank >= FIRST_WITHOUT_NEST) {
    patterns.push({ regex: '^@nestjs/', message: `libs/${lib} knows nothing of Nest.` });
  }
  return {
    files: [`libs/${lib}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'build', 'coverage', '**/*.generated.ts', 'test/*/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // A model's class describes plain objects too.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['test/**/*.ts', '**/*.spec.ts', '**/*.fixture.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  ...LIBS.map(importRules),
  {
    files: ['apps/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '(^|/)libs/', message: "A sample uses the package's public entry points only." },
          ],
        },
      ],
    },
  },
);
