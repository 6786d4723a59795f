// The engine of the Python package: core/python/ and all that it needs, in a folder that any Node runs.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, type Rolldown } from 'vite';
import { checkReplaceable, NOTICES_FILE, noticesOf } from './notices.ts';
import { ROOT } from './tools.ts';

/** Each thread is found by its name, beside the code that starts it. */
const ENTRIES = [
  'core/python/engine.ts',
  'core/jobs/queue/orphan-watch.ts',
  'core/project/mesh-codec-thread.ts',
  'core/project/script-worker.ts',
];

/** These load WebAssembly or native code by its path, so they are copied and not bundled. */
const COPIED: Record<string, string[]> = {
  'better-sqlite3': ['lib', 'prebuilds', 'LICENSE'],
  draco3dgltf: [
    'README.md',
    'draco3dgltf.js',
    'draco_decoder_gltf.wasm',
    'draco_decoder_gltf_nodejs.js',
    'draco_encoder_gltf_nodejs.js',
  ],
  '@jitl/quickjs-wasmfile-release-sync': ['dist', 'LICENSE'],
};

export async function bundleEngine(folder: string): Promise<void> {
  const outDir = path.join(ROOT, folder);
  const { output } = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true, external: Object.keys(COPIED) },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: true,
      rolldownOptions: {
        input: ENTRIES.map((entry) => path.join(ROOT, entry)),
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  })) as Rolldown.RolldownOutput;
  const chunks = output.filter((file) => file.type === 'chunk');
  for (const { moduleIds } of chunks) checkReplaceable(moduleIds);
  for (const [name, parts] of Object.entries(COPIED)) {
    for (const part of ['package.json', ...parts]) {
      const [from, to] = [ROOT, outDir].map((root) => path.join(root, 'node_modules', name, part));
      cpSync(from, to, { recursive: true });
    }
  }
  const { version } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(path.join(outDir, 'package.json'), JSON.stringify({ type: 'module', version }));
  const notices = noticesOf(chunks.flatMap(({ moduleIds }) => moduleIds));
  writeFileSync(path.join(outDir, NOTICES_FILE), notices);
  cpSync(path.join(ROOT, 'LICENSE'), path.join(outDir, 'LICENSE'));
}
