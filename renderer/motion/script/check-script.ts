import { InputError } from '../../../core/errors/input-error.ts';
import {
  motionContext,
  type MovedCloth,
  sampleMotion,
} from '../../../core/scene/motions/sample.ts';
import { ScriptError, scriptRequest } from '../../../core/scene/motions/script.ts';
import type { SequenceSpec } from '../../../core/scene/schema.ts';
import {
  MAX_SCRIPT_LENGTH,
  OUT_OF_TIME,
  SCRIPT_SECONDS,
  type ScriptFault,
  type ScriptRequest,
  type ScriptResult,
} from '../../../core/scene/script/script-run.ts';

async function runInWorker(request: ScriptRequest, signal: AbortSignal): Promise<ScriptResult> {
  const worker = new Worker(new URL('./sandbox-worker.ts', import.meta.url), { type: 'module' });
  const result = await new Promise<ScriptResult>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<ScriptResult>) => resolve(data);
    worker.onerror = () => resolve({ fault: { message: 'the sandbox did not start' } });
    const ended = AbortSignal.any([signal, AbortSignal.timeout(1000 * SCRIPT_SECONDS)]);
    ended.addEventListener('abort', () => resolve({ fault: OUT_OF_TIME }));
    worker.postMessage(request);
  });
  worker.terminate();
  return result;
}

/** What the service would refuse in a script. Trying it here first keeps a runaway from stalling it. */
export async function checkScript(
  source: string,
  sequence: SequenceSpec,
  cloth: MovedCloth,
  signal: AbortSignal,
): Promise<ScriptFault | undefined> {
  if (source.length > MAX_SCRIPT_LENGTH) {
    return { message: `a script holds ${MAX_SCRIPT_LENGTH} characters at most` };
  }
  const result = await runInWorker(scriptRequest(source, motionContext(sequence, cloth)), signal);
  try {
    const motion = { kind: 'script', source } as const;
    sampleMotion({ ...sequence, motion }, cloth, undefined, () => result);
    return undefined;
  } catch (error) {
    if (error instanceof ScriptError) return error.fault;
    if (error instanceof InputError) return { message: error.message };
    throw error;
  }
}
