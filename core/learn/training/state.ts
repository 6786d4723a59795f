import * as tf from '@tensorflow/tfjs';
import {
  decodeSafetensors,
  encodeSafetensors,
  type NamedTensor,
} from '../../formats/safetensors.ts';
import { tensorFrom, valuesOf } from '../backend/tensors.ts';

/** A weight that Adam moves, with its share of the stage's learning rate. */
export interface Parameter {
  readonly name: string;
  readonly variable: tf.Variable;
  readonly rateScale: number;
  readonly weightDecay: number;
}

/**
 * Everything that a run has worked out, by name. Each part asks for its arrays and says how to
 * make them, so that a fresh run and a resumed one take the same path through the code.
 */
export class RunState {
  private readonly restored: Map<string, NamedTensor>;
  private readonly arrays = new Map<string, Float32Array | Float64Array>();
  private readonly variables = new Map<string, tf.Variable>();

  constructor(checkpoint?: Uint8Array) {
    this.restored = new Map(checkpoint && decodeSafetensors(checkpoint, 'The checkpoint').tensors);
  }

  /** An array that later checkpoints save as it then is. */
  array<T extends Float32Array | Float64Array>(name: string, make: () => T): T {
    const values = (this.arrays.get(name) as T | undefined) ?? this.recall(name, make);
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

  variable(name: string, shape: number[], make: () => Float32Array): tf.Variable {
    const variable = tf.tidy(() =>
      tf.variable(tensorFrom(shape, this.recall(name, make)), true, name),
    );
    this.variables.set(name, variable);
    return variable;
  }

  /** Drops all whose names start so. */
  forget(prefix: string): void {
    for (const name of [...this.arrays.keys(), ...this.variables.keys()]) {
      if (!name.startsWith(prefix)) continue;
      this.variables.get(name)?.dispose();
      this.variables.delete(name);
      this.arrays.delete(name);
    }
  }

  checkpoint(): Uint8Array {
    const tensors = new Map(this.restored);
    const put = (name: string, values: NamedTensor['values']): void =>
      void tensors.set(name, { shape: [values.length], values });
    for (const [name, values] of this.arrays) put(name, values);
    for (const [name, variable] of this.variables) put(name, valuesOf(variable));
    return encodeSafetensors({ metadata: {}, tensors });
  }

  private recall<T extends Float32Array | Float64Array>(name: string, make: () => T): T {
    const values = this.restored.get(name)?.values as T | undefined;
    this.restored.delete(name);
    return values ?? make();
  }
}
