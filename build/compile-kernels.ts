import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import asc from 'assemblyscript/asc';
import { ROOT } from './tools.ts';

const COMPILER_FLAGS = [
  // With optimisation on, --debug only keeps the functions' names, for profiles.
  ...['-O3', '--debug', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--bindings', 'raw'],
  ...['--importMemory', '--noExportMemory', '--sharedMemory'],
  ...['--initialMemory', '1', '--maximumMemory', '65536'],
  // A warning about 64-bit addresses, which the kernels never have.
  ...['--disableWarning', '201'],
];

/** TypeScript's tools reject a decorator on a function, so the kernels write it as a comment. */
function readSource(name: string, folder: string): string | null {
  const file = path.resolve(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').replaceAll('// @inline', '@inline') : null;
}

async function compile(features: string): Promise<Map<string, string | Uint8Array>> {
  const files = new Map<string, string | Uint8Array>();
  const entry = ['core/kernels/assembly/index.ts', '--baseDir', ROOT, '-o', 'kernels.wasm'];
  const { error } = await asc.main([...entry, '--enable', features, ...COMPILER_FLAGS], {
    stderr: process.stderr,
    readFile: readSource,
    writeFile: (name, contents) => void files.set(name, contents),
  });
  if (error) throw error;
  return files;
}

/** The compiler's declarations, as the members of one interface. */
function signatures(declarations: string): string {
  return Array.from(declarations.matchAll(/export function (.*;)/g), ([, member]) => member).join(
    '\n  ',
  );
}

/** Writes the kernels as a module of base64 text, which loads the same way everywhere. */
export async function compileKernels(): Promise<void> {
  const portable = await compile('simd,threads');
  const relaxed = await compile('simd,threads,relaxed-simd');
  const base64 = (files: typeof portable): string =>
    Buffer.from(files.get('kernels.wasm') as Uint8Array).toString('base64');
  const source = `// Generated from ../assembly by build/compile-kernels.ts.
export const PORTABLE_BINARY: string = '${base64(portable)}';
export const RELAXED_BINARY: string = '${base64(relaxed)}';
export interface KernelExports {
  ${signatures(portable.get('kernels.d.ts') as string)}
}
`;
  const folder = path.join(ROOT, 'core/kernels/generated');
  mkdirSync(folder, { recursive: true });
  const draft = path.join(folder, `.${process.pid}`);
  writeFileSync(draft, source);
  renameSync(draft, path.join(folder, 'binary.ts'));
}
