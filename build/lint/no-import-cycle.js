// The import plugins' own rule passes over `import type`, and a cycle of types tangles files as much.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';

/**
 * @param {string} file
 * @param {string} text
 * @returns {{ target: string, position: number }[]}
 */
function relativeImports(file, text) {
  return typescript
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => {
      const named = path.resolve(path.dirname(file), fileName);
      // AssemblyScript names its modules without their extension.
      return { target: path.extname(named) ? named : `${named}.ts`, position: pos };
    });
}

/** @type {Map<string, string[]>} */
const importsByFile = new Map();

/**
 * @param {string} file
 * @returns {string[]}
 */
function importsOf(file) {
  const known = importsByFile.get(file);
  if (known) return known;
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const targets = relativeImports(file, text).map(({ target }) => target);
  importsByFile.set(file, targets);
  return targets;
}

/**
 * @param {string} from
 * @param {string} to
 * @param {Set<string>} visited
 * @returns {string[] | undefined}
 */
function chainBetween(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const rest = chainBetween(next, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCycle = {
  meta: { type: 'problem', messages: { cycle: 'This import closes a cycle: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const visited = new Set();
      for (const { target, position } of relativeImports(filename, sourceCode.text)) {
        const chain = chainBetween(target, filename, visited);
        if (!chain) continue;
        context.report({
          loc: sourceCode.getLocFromIndex(position),
          messageId: 'cycle',
          data: { chain: chain.map((file) => path.relative(cwd, file)).join(' → ') },
        });
      }
    },
  }),
};
