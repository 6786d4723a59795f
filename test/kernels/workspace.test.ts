import { expect, test } from 'vitest';
import { PORTABLE_BINARY } from '../../core/kernels/generated/binary.ts';
import { instantiateKernels } from '../../core/kernels/loader.ts';
import { dot } from '../../core/kernels/vectors64.ts';
import { Workspace } from '../../core/kernels/workspace.ts';

test('arrays stay valid when the memory grows', () => {
  const workspace = new Workspace();
  const early = workspace.copy(Float64Array, [1, 2, 3]);
  const late = workspace.zeros(Float64Array, 5_000_000).fill(2);
  early[0] = 10;
  expect(dot(workspace, early, late.subarray(-3))).toBe(30);
});

test('a freed array makes room for the next', () => {
  const workspace = new Workspace();
  const first = workspace.reserve(Float32Array, 1000);
  workspace.free(first);
  expect(workspace.reserve(Float32Array, 1001).byteOffset).toBe(first.byteOffset);
});

test('a kernel refuses a foreign array or one of the wrong length', () => {
  const workspace = new Workspace();
  const own = workspace.zeros(Float64Array, 4);
  expect(() => dot(workspace, own, new Float64Array(4))).toThrow(/another workspace/);
  expect(() => dot(workspace, own, own.subarray(1))).toThrow(/needs 4 numbers/);
});

test('more than the memory can hold is refused with advice', () => {
  expect(() => new Workspace().reserve(Float64Array, 2 ** 29)).toThrow(/more than 4 GB/);
});

test('the build without fused multiply-add computes too', () => {
  const memory = new WebAssembly.Memory({ initial: 2, maximum: 65_536, shared: true });
  const kernels = instantiateKernels(
    new WebAssembly.Module(Buffer.from(PORTABLE_BINARY, 'base64')),
    memory,
  );
  const values = new Float32Array(memory.buffer, 65_536, 8);
  values.set([1, 2, 3, 4, 5, 6]);
  kernels.multiplyRow(65_536, 65_544, 65_560, 2, 2);
  expect([...values.subarray(6)]).toEqual([13, 16]);
});
