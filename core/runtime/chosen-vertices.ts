import { InputError } from '../errors/input-error.ts';
import { positionOf } from '../linalg/vector3.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import { checkedVertices } from './checked-vertices.ts';
import { Decoder } from './decoder.ts';
import type { Engine } from './engine.ts';
import { FeatureSpace } from './feature-space.ts';
import { type FrameConditions, FrameDecoder } from './frame-decoder.ts';
import type { Model } from './model.ts';

/** So many numbers are decoded at once, where the whole cloth has to be. */
const MOST_NUMBERS = 2 ** 18;

/** The model of a cloth that has only these vertices, which include those that pin it. */
function restricted(model: Model, kept: readonly number[]): Model {
  const { mesh, embedding, grasps, anchor } = model;
  const size = mesh.positions.length;
  const columns = (values: ArrayLike<number>): number[] =>
    Array.from({ length: values.length / size }, (_, row) =>
      kept.flatMap((vertex) => positionOf(values, (row * size) / 3 + vertex)),
    ).flat();
  const placeOf = new Map(kept.map((vertex, place) => [vertex, place]));
  const renumbered = (vertex: number): number => placeOf.get(vertex) as number;
  return {
    ...model,
    mesh: { positions: Float64Array.from(columns(mesh.positions)), triangles: new Uint32Array() },
    grasps: grasps.map((grasp) => ({ ...grasp, vertices: grasp.vertices.map(renumbered) })),
    anchor: anchor === undefined ? undefined : renumbered(anchor),
    folds: undefined,
    embedding: {
      ...embedding,
      mean: Float32Array.from(columns(embedding.mean)),
      basis: Float32Array.from(columns(embedding.basis)),
    },
  };
}

/**
 * Decodes only some vertices, without folds. Where the features are positions, the other vertices
 * cost nothing. ACAP features give no vertex without all the rest.
 */
export class ChosenVertices {
  private readonly decoder: FrameDecoder;
  /** The vertices that `decoder` gives, unless it gives all. */
  private readonly kept?: readonly number[];
  private readonly chosen: readonly number[];
  private readonly places: readonly number[];
  private readonly decodedSize: number;
  private readonly latent: number;
  private decoded: Float32Array = new Float32Array();

  constructor({ model, space, frameDecoder, options }: Engine, vertices: ArrayLike<number>) {
    const chosen = checkedVertices(vertices, vertexCount(model.mesh));
    if (chosen.length === 0) throw new InputError('Choose at least one vertex.');
    this.chosen = chosen;
    this.latent = model.restLatent.length;
    if (model.features !== 'positions') {
      [this.decoder, this.places, this.decodedSize] = [frameDecoder, chosen, space.positionSize];
      return;
    }
    const pins = [model.anchor ?? [], ...model.grasps.map((grasp) => grasp.vertices)].flat();
    const kept = [...new Set([...chosen, ...pins])];
    const part = restricted(model, kept);
    const partSpace = new FeatureSpace(space.workspace, part, 'positions');
    const decoder = new Decoder(partSpace, part.embedding, 'float32');
    const placeOf = new Map(kept.map((vertex, place) => [vertex, place]));
    this.decoder = new FrameDecoder(part, partSpace, decoder, options.contact);
    this.kept = kept;
    this.places = chosen.map((vertex) => placeOf.get(vertex) as number);
    this.decodedSize = 3 * kept.length;
  }

  get size(): number {
    return 3 * this.places.length;
  }

  /** The chosen vertices of a whole shape. */
  of(shape: ArrayLike<number>): number[] {
    return this.chosen.flatMap((vertex) => positionOf(shape, vertex));
  }

  /** As `FrameDecoder.decode`, but to [row, chosen vertex, 3]. */
  decode(
    states: Float32Array,
    boundaryConditions: Float32Array,
    positions: Float32Array,
    conditionsOf: (row: number) => FrameConditions,
  ): void {
    const { places, decodedSize, kept } = this;
    const rows = states.length / this.latent;
    const atOnce = Math.min(rows, Math.ceil(MOST_NUMBERS / decodedSize));
    if (this.decoded.length < atOnce * decodedSize)
      this.decoded = new Float32Array(atOnce * decodedSize);
    for (let first = 0, to = 0; first < rows; first += atOnce) {
      const count = Math.min(atOnce, rows - first);
      const part = (values: Float32Array): Float32Array =>
        values.subarray((first * values.length) / rows, ((first + count) * values.length) / rows);
      const decoded = this.decoded.subarray(0, count * decodedSize);
      this.decoder.decode(part(states), part(boundaryConditions), decoded, (row) => {
        const { frame, closed, targets } = conditionsOf(first + row);
        const own = targets && kept?.flatMap((vertex) => positionOf(targets, vertex));
        return { frame, closed, targets: own ?? targets };
      });
      for (let start = 0; start < decoded.length; start += decodedSize) {
        for (let at = 0; at < places.length; at++) {
          const from = start + 3 * places[at];
          positions[to++] = decoded[from];
          positions[to++] = decoded[from + 1];
          positions[to++] = decoded[from + 2];
        }
      }
    }
  }
}
