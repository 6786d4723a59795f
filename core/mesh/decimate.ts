import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

/** About `count` triangles on some of the mesh's own vertices, among them all of `locked`. */
export async function decimate(
  mesh: TriangleMesh,
  count: number,
  locked: readonly number[] = [],
): Promise<Uint32Array> {
  const { MeshoptSimplifier } = await import('meshoptimizer');
  await MeshoptSimplifier.ready;
  const locks = new Uint8Array(vertexCount(mesh));
  for (const vertex of locked) locks[vertex] = 1;
  const points = Float32Array.from(mesh.positions);
  const [triangles] = MeshoptSimplifier.simplifyWithAttributes(
    mesh.triangles,
    points,
    3,
    new Float32Array(),
    0,
    [],
    locks,
    3 * count,
    1,
    // Cloth needs even triangles to bend with, also where it is flat at rest.
    ['Regularize'],
  );
  return triangles;
}
