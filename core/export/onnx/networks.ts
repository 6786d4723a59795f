// The layers of `Decoder`, in ONNX operators.
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { CHANNELS } from '../../kernels/graph-convolution.ts';
import { neighboursOf } from '../../linalg/graph.ts';
import { vertexNeighbours } from '../../mesh/topology.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { mlpGraph } from '../../runtime/dense-layer.ts';
import { type ConvolutionLayer, type Model, shapeDimensions } from '../../runtime/model.ts';
import { sparseProduct, type SparseRow } from './sparse-product.ts';

function convolve(
  graph: OnnxGraph,
  means: readonly SparseRow[],
  { mixing, decoding }: ConvolutionLayer,
  x: Value,
): Value {
  const near = sparseProduct(graph, means, graph.reshape(x, [0, -1]));
  const [centre, others] = [x, graph.reshape(near, [0, -1, CHANNELS])].map((input, side) => {
    const matrix = mixing.subarray(side * CHANNELS ** 2, (side + 1) * CHANNELS ** 2);
    const tied = graph.transpose(graph.floats(matrix, [CHANNELS, CHANNELS]), [1, 0]);
    return graph.matMul(input, tied);
  });
  const mixed = graph.add(graph.add(centre, others), graph.floats(decoding.subarray(0, CHANNELS)));
  return graph.node('PRelu', [mixed, graph.floats(decoding.subarray(CHANNELS).map(Math.exp))]);
}

/** From latent vectors [batch, latent] to features [vertex, batch, channel]. */
export function decodeFeatures(graph: OnnxGraph, model: Model, latent: Value): Value {
  const { mean, basis, expansion, convolutions } = model.embedding;
  const vertices = vertexCount(model.mesh);
  const channels = mean.length / vertices;
  const length = shapeDimensions(model, model.restLatent.length);
  const width = expansion.length > 0 ? basis.length / mean.length : length;
  let coefficients = latent;
  if (expansion.length > 0) {
    const correction = mlpGraph(graph, expansion, latent);
    coefficients = graph.add(latent, graph.slice(correction, 1, 0, length));
    if (width > length) {
      coefficients = graph.concat([coefficients, graph.slice(correction, 1, length, width)], 1);
    }
  }
  const matrix = graph.floats(basis.subarray(0, width * mean.length), [width, mean.length]);
  const dense = graph.reshape(graph.matMul(coefficients, matrix), [0, vertices, channels]);
  const links = vertexNeighbours(model.mesh);
  const means = Array.from({ length: vertices }, (_, vertex): SparseRow => {
    const ring = neighboursOf(links, vertex);
    return Array.from(ring, (other) => [other, 1 / ring.length]);
  });
  const convolved = convolutions.reduceRight(
    (x, layer) => convolve(graph, means, layer, x),
    graph.transpose(dense, [1, 0, 2]),
  );
  return graph.add(convolved, graph.floats(mean, [vertices, 1, channels]));
}
