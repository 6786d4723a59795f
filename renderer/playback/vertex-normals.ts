/**
 * [vertex, 3], weighted by area, and facing as Babylon's do. Its own ComputeNormals took the largest
 * share of a frame's script time.
 */
export function vertexNormals(positions: Float32Array, triangles: Uint32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = 3 * triangles[corner];
    const b = 3 * triangles[corner + 1];
    const c = 3 * triangles[corner + 2];
    const ux = positions[a] - positions[b];
    const uy = positions[a + 1] - positions[b + 1];
    const uz = positions[a + 2] - positions[b + 2];
    const vx = positions[c] - positions[b];
    const vy = positions[c + 1] - positions[b + 1];
    const vz = positions[c + 2] - positions[b + 2];
    for (let side = 0; side < 3; side++) {
      const at = 3 * triangles[corner + side];
      normals[at] += uy * vz - uz * vy;
      normals[at + 1] += uz * vx - ux * vz;
      normals[at + 2] += ux * vy - uy * vx;
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return normals;
}
