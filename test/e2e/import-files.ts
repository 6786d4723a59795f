// Small files of the kinds that the window imports.
import { positionOf } from '../../core/linalg/vector3.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';

const triples = (values: ArrayLike<number>): number[][] =>
  Array.from({ length: values.length / 3 }, (_, at) => positionOf(values, at));

export const sheet = (resolution: number, size = 1): TriangleMesh =>
  createSheet({ resolution, size });

export function objOf({ positions, triangles }: TriangleMesh): string {
  const faces = triples(triangles.map((vertex) => vertex + 1));
  return [
    ...triples(positions).map((p) => `v ${p.join(' ')}`),
    ...faces.map((f) => `f ${f.join(' ')}`),
  ].join('\n');
}

function listing({ positions, triangles }: TriangleMesh): string[] {
  return [
    ...triples(positions).map((p) => p.join(' ')),
    ...triples(triangles).map((f) => `3 ${f.join(' ')}`),
    '',
  ];
}

export function offOf(mesh: TriangleMesh): string {
  return [
    'OFF',
    `${mesh.positions.length / 3} ${mesh.triangles.length / 3} 0`,
    ...listing(mesh),
  ].join('\n');
}

export function plyOf(mesh: TriangleMesh): string {
  return [
    'ply\nformat ascii 1.0',
    `element vertex ${mesh.positions.length / 3}`,
    ...['x', 'y', 'z'].map((axis) => `property float ${axis}`),
    `element face ${mesh.triangles.length / 3}`,
    'property list uchar int vertex_indices\nend_header',
    ...listing(mesh),
  ].join('\n');
}

export function stlOf({ positions, triangles }: TriangleMesh): string {
  const facets = triples(triangles).map((face) => {
    const corners = face.map((vertex) => `vertex ${positionOf(positions, vertex).join(' ')}`);
    return ['facet normal 0 0 1\nouter loop', ...corners, 'endloop\nendfacet'].join('\n');
  });
  return ['solid cloth', ...facets, 'endsolid cloth'].join('\n');
}

export function gltfOf({ positions, triangles }: TriangleMesh): string {
  const corners = Float32Array.from(
    [...triangles].flatMap((vertex) => positionOf(positions, vertex)),
  );
  const { byteLength } = corners;
  const uri = `data:application/octet-stream;base64,${Buffer.from(corners.buffer).toString('base64')}`;
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: triangles.length, type: 'VEC3' }],
    bufferViews: [{ buffer: 0, byteLength }],
    buffers: [{ uri, byteLength }],
  });
}

/** A metre of cloth with its first face given twice, then two loose tags. */
export function taggedSheet(): TriangleMesh {
  const { positions, triangles } = sheet(5);
  const tags = [1.2, 1.5].flatMap((x) => [x, 0, 0, x + 0.1, 0, 0, x, 0.1, 0]);
  return {
    positions: Float64Array.of(...positions, ...tags),
    triangles: Uint32Array.of(...triangles, ...triangles.subarray(0, 3), 25, 26, 27, 28, 29, 30),
  };
}

/** As a spreadsheet saves it: a title, semicolons, decimal commas, milliseconds and millimetres. */
export function spreadsheetLog(): string {
  const rows = Array.from({ length: 26 }, (_, row) =>
    [40 * row, 'ok', 100 * Math.sin(row / 8), 0, 500 + 4.5 * row].join(';').replaceAll('.', ','),
  );
  return ['Trial 7', 'Stamp;State;Hand X;Hand Y;Hand Z', ...rows].join('\r\n');
}

/** The mesh, raised by a centimetre in each frame. */
export function risingFrames({ positions }: TriangleMesh, count: number): Float64Array[] {
  return Array.from({ length: count }, (_, frame) =>
    positions.map((value, at) => (at % 3 === 2 ? value + frame / 100 : value)),
  );
}
