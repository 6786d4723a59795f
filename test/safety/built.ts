// These tests start many processes. The built code, with its compilation cached, starts fastest.
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');

export const BUILT_COMMAND = path.join(root, 'dist/core/cli/main.js');
export const BUILT_SERVICE = path.join(root, 'dist/core/service/main.js');
export const CACHING_ENV = {
  ...process.env,
  NODE_COMPILE_CACHE: path.join(root, 'test-results/compile-cache'),
};
