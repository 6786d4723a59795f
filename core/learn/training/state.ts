import * as tf from '@tensorflow/tfjs';
import { tensorFrom, valuesOf } from '../backend/tensors.ts';
import { SavedArrays } from './saved-arrays.ts';

/** A weight that Adam moves, with its share of the stage's learning rate. */
export interface Parameter {
  readonly name: string;
  readonly variable: tf.Variable;
  readonly rateScale: number;
  readonly weightDecay: number;
}

/** The saved arrays of a run, and its TensorFlow.js variables. */
export class RunState extends SavedArrays {
  private readonly variables = new Map<string, tf.Variable>();

  variable(name: string, shape: number[], make: () => Float32Array): tf.Variable {
    const variable = tf.tidy(() =>
      tf.variable(tensorFrom(shape, this.recall(name, make)), true, name),
    );
    this.variables.set(name, variable);
    return variable;
  }

  override forget(prefix: string): void {
    super.forget(prefix);
    for (const [name, variable] of this.variables) {
      if (!name.startsWith(prefix)) continue;
      variable.dispose();
      this.variables.delete(name);
    }
  }

  protected override entries(): [string, Float32Array | Float64Array][] {
    const variables = [...this.variables].map(([name, variable]): [string, Float32Array] => [
      name,
      valuesOf(variable),
    ]);
    return [...super.entries(), ...variables];
  }
}
