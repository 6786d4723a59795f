// `FrameDecoder` up to its contact, in ONNX operators. Points are [batch, point, 3].
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { type Model, shapeDimensions } from '../../runtime/model.ts';
import { inverseAcap } from './inverse-acap.ts';
import { decodeFeatures } from './networks.ts';
import { pullOfPins } from './released-pins.ts';

/** The shape with these vertices replaced by the `targets`, which are in the same order. */
export function withPins(
  graph: OnnxGraph,
  { mesh }: Model,
  shape: Value,
  pins: readonly number[],
  targets: Value,
): Value {
  const rows = [...Array(vertexCount(mesh)).keys()];
  pins.forEach((vertex, at) => (rows[vertex] = rows.length + at));
  return graph.gather(graph.concat([shape, targets], 1), 1, rows);
}

/** From latent vectors and the targets of the pins to every vertex, in the frame of those targets. */
export function decodeShape(
  graph: OnnxGraph,
  model: Model,
  latent: Value,
  pins: readonly number[],
  targets: Value,
): Value {
  const swapped = (points: Value): Value => graph.transpose(points, [1, 0, 2]);
  const features = decodeFeatures(graph, model, latent);
  if (model.features !== 'acap') return withPins(graph, model, swapped(features), pins, targets);
  const known = graph.reshape(swapped(targets), [0, -1]);
  return swapped(graph.reshape(inverseAcap(graph, model.mesh, pins, features, known), [0, -1, 3]));
}

/**
 * For a model with an anchor: every vertex in the world. The latent vector ends with the
 * position of the anchor. `held` [batch, pin, 1] is 1 for each pin that must come to its target.
 */
export function decodeFreeShape(
  graph: OnnxGraph,
  model: Model,
  anchor: number,
  latent: Value,
  grip?: { pins: readonly number[]; targets: Value; held: Value },
): Value {
  const { length } = model.restLatent;
  const split = shapeDimensions(model, length);
  const origin = graph.reshape(graph.slice(latent, 1, split, length), [0, 1, 3]);
  const nowhere = graph.subtract(origin, origin);
  const own = decodeShape(graph, model, graph.slice(latent, 1, 0, split), [anchor], nowhere);
  const shape = graph.add(own, origin);
  if (model.features !== 'acap' || !grip) return shape;
  const { pins, targets, held } = grip;
  const gaps = graph.subtract(targets, graph.gather(shape, 1, pins));
  return graph.add(shape, pullOfPins(graph, { mesh: model.mesh, anchor, pins }, gaps, held));
}
