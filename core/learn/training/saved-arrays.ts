import {
  decodeSafetensors,
  encodeSafetensors,
  type NamedTensor,
} from '../../formats/safetensors.ts';

type Numbers = Float32Array | Float64Array;

/**
 * Everything that a run has worked out, by name. Each part asks for its arrays and says how to
 * make them, so that a fresh run and a resumed one take the same path through the code.
 */
export class SavedArrays {
  private readonly restored: Map<string, NamedTensor>;
  private readonly arrays = new Map<string, Numbers>();

  constructor(checkpoint?: Uint8Array) {
    this.restored = new Map(checkpoint && decodeSafetensors(checkpoint, 'The checkpoint').tensors);
  }

  has(name: string): boolean {
    return this.arrays.has(name) || this.restored.has(name);
  }

  /** An array that later checkpoints save as it then is. */
  array<T extends Numbers>(name: string, make: () => T): T {
    const values = (this.arrays.get(name) as T | undefined) ?? this.recall(name, make);
    this.arrays.set(name, values);
    return values;
  }

  /** The same, for an array that must stay where it is. It is overwritten if it was saved. */
  adopt<T extends Numbers>(name: string, values: T): T {
    values.set(this.recall(name, () => values));
    this.arrays.set(name, values);
    return values;
  }

  /** Arrays that are made together. */
  group<Name extends string>(
    prefix: string,
    names: readonly Name[],
    make: () => Record<Name, Float32Array>,
  ): Record<Name, Float32Array> {
    let made: Record<Name, Float32Array> | undefined;
    const entries = names.map((name) => [
      name,
      this.array(`${prefix}.${name}`, () => (made ??= make())[name]),
    ]);
    return Object.fromEntries(entries) as Record<Name, Float32Array>;
  }

  /** Drops all whose names start so. */
  forget(prefix: string): void {
    for (const name of this.arrays.keys()) if (name.startsWith(prefix)) this.arrays.delete(name);
  }

  checkpoint(): Uint8Array {
    const tensors = new Map(this.restored);
    for (const [name, values] of this.entries())
      tensors.set(name, { shape: [values.length], values });
    return encodeSafetensors({ metadata: {}, tensors });
  }

  protected entries(): [string, Numbers][] {
    return [...this.arrays];
  }

  protected recall<T extends Numbers>(name: string, make: () => T): T {
    const values = this.restored.get(name)?.values as T | undefined;
    this.restored.delete(name);
    return values ?? make();
  }
}
