import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../core/errors/input-error.ts';

/** A file cut anywhere, or with a few bytes changed, passes `check` or is refused in one line. */
export function expectToSurviveDamage(file: Uint8Array, check: (bytes: Uint8Array) => void): void {
  const place = fc.nat(file.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('09-. \n')));
  const altered = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
    const bytes = Uint8Array.from(file);
    for (const [at, value] of changes) bytes[at] = value;
    return bytes;
  });
  const cut = place.map((end) => file.subarray(0, end));
  fc.assert(
    fc.property(fc.oneof(cut, altered), (bytes) => {
      try {
        check(bytes);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).not.toContain('\n');
      }
    }),
    { numRuns: 400 },
  );
}

/** Numbers of one type, as a binary file holds them. */
export function packed(
  type: 'Float32' | 'Float64' | 'Int32',
  values: Iterable<number>,
  isLittle = true,
): Buffer {
  const size = type === 'Float64' ? 8 : 4;
  const list = [...values];
  const view = new DataView(new ArrayBuffer(size * list.length));
  list.forEach((value, at) => view[`set${type}`](size * at, value, isLittle));
  return Buffer.from(view.buffer);
}
