// The glTF decoders and the simplifier start asynchronously, but a project opens synchronously.
// So each call runs in a thread of its own and is waited for, and nothing else pays to load them.
import path from 'node:path';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { InputError } from '../errors/input-error.ts';
import type { MeshCodecs } from '../formats/mesh-readers.ts';
import type { CodecCall, CodecReply, CodecSetup } from './mesh-codec-thread.ts';

const THREAD = new URL(`mesh-codec-thread${path.extname(import.meta.url)}`, import.meta.url);
/** A thread that dies cannot say so to one that is waiting. */
const PATIENCE_SECONDS = 60;

function inThread<Result>(call: CodecCall, subject: string): Result {
  const { port1, port2: port } = new MessageChannel();
  const workerData: CodecSetup = { call, port, done: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(THREAD, { workerData, transferList: [port] });
  worker.on('error', () => undefined).unref();
  Atomics.wait(workerData.done, 0, 0, 1000 * PATIENCE_SECONDS);
  const reply = receiveMessageOnPort(port1)?.message as CodecReply | undefined;
  port1.close();
  void worker.terminate();
  if (!reply) throw new InputError(`${subject}: reading it took over ${PATIENCE_SECONDS} s.`);
  if ('result' in reply) return reply.result as Result;
  throw reply.isInputError ? new InputError(reply.message) : new Error(reply.message);
}

export const MESH_CODECS: MeshCodecs = {
  readGltf: (bytes, fileName, buffers) =>
    inThread({ kind: 'gltf', bytes, fileName, buffers }, fileName),
  decimate: (mesh, triangles) => inThread({ kind: 'decimate', mesh, triangles }, 'The mesh'),
};
