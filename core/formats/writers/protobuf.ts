import { PbfWriter } from 'pbf';

/** A field's number and value. A number is a varint, and bytes may be another message. */
export type Field = readonly [tag: number, value: number | string | Uint8Array];

export function message(...fields: Field[]): Uint8Array {
  const writer = new PbfWriter();
  for (const [tag, value] of fields) {
    if (typeof value === 'number') writer.writeVarintField(tag, value);
    else if (typeof value === 'string') writer.writeStringField(tag, value);
    else writer.writeBytesField(tag, value);
  }
  return writer.finish();
}

export function repeated(tag: number, values: readonly Field[1][]): Field[] {
  return values.map((value) => [tag, value]);
}
