/**
 * [vertex, 3], weighted by area, towards the side from which the corners run clockwise, as in
 * Babylon.js. Its own ComputeNormals took the largest share of a frame's script time.
 */
export function vertexNormals(
  positions: Float32Array,
  triangles: Uint32Array,
  normals: Float32Array = new Float32Array(positions.length),
): Float32Array {
  normals.fill(0);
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
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    normals[a] += x;
    normals[a + 1] += y;
    normals[a + 2] += z;
    normals[b] += x;
    normals[b + 1] += y;
    normals[b + 2] += z;
    normals[c] += x;
    normals[c + 1] += y;
    normals[c + 2] += z;
  }
  for (let at = 0; at < normals.length; at += 3) {
    const x = normals[at];
    const y = normals[at + 1];
    const z = normals[at + 2];
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    normals[at] = scale * x;
    normals[at + 1] = scale * y;
    normals[at + 2] = scale * z;
  }
  return normals;
}
