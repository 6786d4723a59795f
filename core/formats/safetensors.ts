// The safetensors layout: the header's length as a little-endian u64, a JSON header, the raw arrays.
import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';

const ARRAY_TYPES = { F64: Float64Array, F32: Float32Array, U32: Uint32Array } as const;
const LARGEST_HEADER = 100_000_000;

export interface NamedTensor {
  readonly shape: readonly number[];
  readonly values: Float64Array | Float32Array | Uint32Array;
}

export interface TensorFile {
  readonly metadata: Readonly<Record<string, string>>;
  readonly tensors: ReadonlyMap<string, NamedTensor>;
}

const size = z.number().int().nonnegative();
const headerSchema = z
  .object({ __metadata__: z.record(z.string(), z.string()).default({}) })
  .catchall(z.unknown());
const entrySchema = z.object({
  dtype: z.enum(['F64', 'F32', 'U32']),
  shape: z.array(size),
  data_offsets: z.tuple([size, size]),
});

export function encodeSafetensors({ metadata, tensors }: TensorFile): Uint8Array {
  // Widest first, which aligns every array without the gaps that the format forbids.
  const entries = [...tensors].sort(
    ([, a], [, b]) => b.values.BYTES_PER_ELEMENT - a.values.BYTES_PER_ELEMENT,
  );
  const header: Record<string, unknown> = { __metadata__: metadata };
  let end = 0;
  for (const [name, { shape, values }] of entries) {
    const dtype = Object.entries(ARRAY_TYPES).find(([, type]) => values instanceof type)?.[0];
    header[name] = { dtype, shape, data_offsets: [end, (end += values.byteLength)] };
  }
  const text = new TextEncoder().encode(JSON.stringify(header));
  const headerLength = 8 * Math.ceil(text.length / 8);
  const bytes = new Uint8Array(8 + headerLength + end);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(headerLength), true);
  bytes.fill(0x20, 8, 8 + headerLength).set(text, 8);
  let at = 8 + headerLength;
  for (const [, { values }] of entries) {
    bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
    at += values.byteLength;
  }
  return bytes;
}

/** `subject` names the file in errors, as in "The model file". */
export function decodeSafetensors(bytes: Uint8Array, subject: string): TensorFile {
  const damaged = (cause: string): InputError => new InputError(`${subject} is damaged: ${cause}.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const headerLength = bytes.length < 8 ? Infinity : Number(view.getBigUint64(0, true));
  if (headerLength > Math.min(bytes.length - 8, LARGEST_HEADER)) {
    throw new InputError(`${subject} is cut short, or is not a safetensors file.`);
  }
  let header: z.infer<typeof headerSchema>;
  try {
    const text = new TextDecoder().decode(bytes.subarray(8, 8 + headerLength));
    header = headerSchema.parse(JSON.parse(text));
  } catch {
    throw damaged('its header cannot be read');
  }
  const { __metadata__: metadata, ...entries } = header;
  const data = bytes.subarray(8 + headerLength);
  const tensors = new Map<string, NamedTensor>();
  let claimed = 0;
  for (const [name, value] of Object.entries(entries)) {
    const entry = entrySchema.safeParse(value).data;
    if (entry === undefined) throw damaged(`the entry for "${name}" cannot be read`);
    const [start, end] = entry.data_offsets;
    const type = ARRAY_TYPES[entry.dtype];
    const byteLength = entry.shape.reduce<number>(
      (product, n) => product * n,
      type.BYTES_PER_ELEMENT,
    );
    claimed += byteLength;
    if (Math.max(end, claimed) > data.length) throw damaged(`it ends inside "${name}"`);
    if (end - start !== byteLength) throw damaged(`"${name}" does not have the size of its shape`);
    const values = new type(new Uint8Array(data.subarray(start, end)).buffer);
    tensors.set(name, { shape: entry.shape, values });
  }
  return { metadata, tensors };
}
