import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PORTABLE_BINARY } from '../../core/kernels/generated/binary.ts';
import { instantiateKernels } from '../../core/kernels/loader.ts';
import { Slots, slotSize } from '../../core/kernels/slots.ts';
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

test('large arrays that are freed make room for ones of other sizes', () => {
  const workspace = new Workspace();
  const parts = [0, 1, 2].map(() => workspace.reserve(Float32Array, 1_000_000));
  workspace.reserve(Float32Array, 1);
  workspace.free(parts[0], parts[2], parts[1]);
  const joined = workspace.reserve(Float32Array, 2_500_000);
  expect(joined.byteOffset).toBe(parts[0].byteOffset);
  expect(workspace.reserve(Float32Array, 400_000).byteOffset).toBeLessThan(12_100_000);
});

test('slots in use never overlap, and large ones all merge again', () => {
  const steps = fc.array(fc.record({ bytes: fc.nat(2_000_000), release: fc.option(fc.nat()) }), {
    size: 'large',
  });
  fc.assert(
    fc.property(steps, fc.constantFrom(0, 1 << 18), (plan, least) => {
      const slots = new Slots(64);
      const used: [start: number, size: number][] = [];
      for (const { bytes, release } of plan) {
        const size = slotSize(least + bytes);
        const start = slots.take(size);
        expect(start % 64).toBe(0);
        expect(used.some(([at, length]) => at < start + size && start < at + length)).toBe(false);
        used.push([start, size]);
        if (release !== null && release % 2)
          slots.release(...used.splice(release % used.length, 1)[0]);
      }
      for (const slot of used) slots.release(...slot);
      if (least > 0) expect(slots.take(2 ** 31)).toBe(64);
    }),
  );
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
