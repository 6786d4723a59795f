// Preloaded into the service and its jobs. Each keeps a file that tells its present memory.
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';

const { SOAK_FOLDER = '', SOAK_PROBE_MS } = process.env;

if (isMainThread) {
  const file = path.join(SOAK_FOLDER, `${path.parse(process.argv[1]).name}.json`);
  setInterval(() => {
    globalThis.gc?.();
    const { rss, heapUsed, external } = process.memoryUsage();
    writeFileSync(`${file}.draft`, JSON.stringify({ live: heapUsed + external, resident: rss }));
    renameSync(`${file}.draft`, file);
  }, Number(SOAK_PROBE_MS)).unref();
}
