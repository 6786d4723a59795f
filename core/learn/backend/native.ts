// TensorFlow's native back end, from the optional package @tensorflow/tfjs-node.
import { createRequire } from 'node:module';

export const NATIVE_PACKAGE = '@tensorflow/tfjs-node';
/** The name under which the package registers itself with TensorFlow.js. */
export const NATIVE_BACKEND = 'tensorflow';

const require = createRequire(import.meta.url);

export function isNativeInstalled(): boolean {
  try {
    require.resolve(NATIVE_PACKAGE);
    return true;
  } catch {
    return false;
  }
}

export function loadNativeBackend(threads: number): void {
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  process.env.TF_NUM_INTRAOP_THREADS ??= String(threads);
  // The package still calls these two, which Node 23 removed.
  const util = require('node:util') as Record<string, unknown>;
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
  require(NATIVE_PACKAGE);
}
