import type { NamedTensor } from '../formats/safetensors.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { DenseLayer } from './dense-layer.ts';

/** Collects a model file's arrays, as `TensorReader` reads them. */
export class TensorWriter {
  readonly tensors: Map<string, NamedTensor> = new Map();

  /** The first size of the shape is whatever the others leave. */
  put(name: string, values: NamedTensor['values'], ...trailing: number[]): void {
    const leading = trailing.reduce((rest, size) => rest / size, values.length);
    this.tensors.set(name, { values, shape: [leading, ...trailing] });
  }

  layer(name: string, { weights, bias }: DenseLayer): void {
    this.put(`${name}.weights`, weights, bias.length);
    this.put(`${name}.bias`, bias);
  }

  layers(prefix: string, layers: readonly DenseLayer[]): void {
    layers.forEach((layer, at) => this.layer(`${prefix}.${at}`, layer));
  }

  mesh(name: string, { positions, triangles }: TriangleMesh): void {
    this.put(`${name}.positions`, positions, 3);
    this.put(`${name}.triangles`, triangles, 3);
  }
}
