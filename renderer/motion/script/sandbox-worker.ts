import { runInSandbox } from '../../../core/scene/script/sandbox.ts';
import type { ScriptRequest } from '../../../core/scene/script/script-run.ts';

addEventListener('message', ({ data }: MessageEvent<ScriptRequest>) => {
  runInSandbox(data).then((result) => postMessage(result), reportError);
});
