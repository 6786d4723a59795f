// Answers one call from mesh-codecs.ts.
import { type MessagePort, workerData } from 'node:worker_threads';
import { InputError } from '../errors/input-error.ts';
import { decimate } from '../mesh/decimate.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';

export type CodecCall =
  | { kind: 'gltf'; bytes: Uint8Array; fileName: string; buffers: Record<string, Uint8Array> }
  | { kind: 'decimate'; mesh: TriangleMesh; triangles: number };
export type CodecReply = { result: unknown } | { message: string; isInputError: boolean };

export interface CodecSetup {
  readonly call: CodecCall;
  readonly port: MessagePort;
  readonly done: Int32Array;
}

async function answer(call: CodecCall): Promise<CodecReply> {
  try {
    if (call.kind === 'decimate') return { result: await decimate(call.mesh, call.triangles) };
    const { readGltf } = await import('../formats/gltf.ts');
    return { result: await readGltf(call.bytes, call.fileName, call.buffers) };
  } catch (error) {
    return { message: (error as Error).message, isInputError: error instanceof InputError };
  }
}

const { call, port, done } = workerData as CodecSetup;
port.postMessage(await answer(call));
Atomics.store(done, 0, 1);
Atomics.notify(done, 0);
