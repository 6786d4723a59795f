import { type KernelExports, PORTABLE_BINARY, RELAXED_BINARY } from './generated/binary.ts';

let compiled: WebAssembly.Module | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** The kernels with fused multiply-add where this engine has it, and without it elsewhere. */
export function kernelModule(): WebAssembly.Module {
  if (compiled === undefined) {
    const relaxed = decode(RELAXED_BINARY);
    compiled = new WebAssembly.Module(
      WebAssembly.validate(relaxed) ? relaxed : decode(PORTABLE_BINARY),
    );
  }
  return compiled;
}

export function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): KernelExports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as KernelExports;
}
