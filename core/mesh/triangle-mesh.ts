export interface TriangleMesh {
  /** x, y, z of each vertex in turn. Metres with Z up, once a mesh is part of a scene. */
  readonly positions: Float64Array;
  /** Three vertex indices for each triangle. */
  readonly triangles: Uint32Array;
}

export function vertexCount(mesh: TriangleMesh): number {
  return mesh.positions.length / 3;
}

export function triangleCount(mesh: TriangleMesh): number {
  return mesh.triangles.length / 3;
}
