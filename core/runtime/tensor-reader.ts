import { InputError } from '../errors/input-error.ts';
import type { NamedTensor } from '../formats/safetensors.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { DenseLayer } from './dense-layer.ts';

export const SUBJECT = 'The model file';

export function damaged(cause: string): InputError {
  return new InputError(`${SUBJECT} is damaged: ${cause}.`);
}

/** Reads a model file's arrays, checking each one's type, shape and values. */
export class TensorReader {
  private readonly tensors: ReadonlyMap<string, NamedTensor>;

  constructor(tensors: ReadonlyMap<string, NamedTensor>) {
    this.tensors = tensors;
  }

  /** An undefined size in `shape` stands for any size but zero. */
  read<T extends NamedTensor['values']>(
    type: new (length: number) => T,
    name: string,
    ...shape: (number | undefined)[]
  ): T {
    const tensor = this.tensors.get(name);
    if (tensor === undefined) throw damaged(`it has no "${name}"`);
    const fits =
      tensor.shape.length === shape.length &&
      tensor.shape.every((size, axis) => size > 0 && size === (shape[axis] ?? size));
    const { values } = tensor;
    if (!fits || !(values instanceof type)) throw damaged(`"${name}" has the wrong shape or type`);
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) throw damaged(`"${name}" holds ${values[at]}`);
    }
    return values;
  }

  floats(name: string, ...shape: (number | undefined)[]): Float32Array {
    return this.read(Float32Array, name, ...shape);
  }

  mesh(name: string): TriangleMesh {
    const positions = this.read(Float64Array, `${name}.positions`, undefined, 3);
    const triangles = this.read(Uint32Array, `${name}.triangles`, undefined, 3);
    checkVertices(triangles, positions);
    return { positions, triangles };
  }

  /** The names `prefix.0`, `prefix.1`, … for as long as each has this member. */
  list(prefix: string, member: string): string[] {
    const names: string[] = [];
    while (this.tensors.has(`${prefix}.${names.length}.${member}`)) {
      names.push(`${prefix}.${names.length}`);
    }
    return names;
  }

  layer(name: string, inputs: number, outputs?: number): DenseLayer {
    const bias = this.floats(`${name}.bias`, outputs);
    return { weights: this.floats(`${name}.weights`, inputs, bias.length), bias };
  }

  layers(prefix: string, inputs: number, outputs: number): DenseLayer[] {
    return this.list(prefix, 'weights').map((name, at, names) => {
      const layer = this.layer(name, inputs, at === names.length - 1 ? outputs : undefined);
      inputs = layer.bias.length;
      return layer;
    });
  }
}

export function checkVertices(vertices: Uint32Array | number[], positions: Float64Array): void {
  if (vertices.some((vertex) => 3 * vertex >= positions.length))
    throw damaged('it names a vertex that its mesh does not have');
}
