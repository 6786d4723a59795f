// A plain check of every edge against every triangle. It shares no code with the solver.
type Point = number[];

function volume(a: Point, b: Point, c: Point, d: Point) {
  const [u, v, w] = [b, c, d].map((point) => point.map((part, axis) => part - a[axis]));
  return (
    u[0] * (v[1] * w[2] - v[2] * w[1]) -
    u[1] * (v[0] * w[2] - v[2] * w[0]) +
    u[2] * (v[0] * w[1] - v[1] * w[0])
  );
}

function pierces(p: Point, q: Point, [a, b, c]: Point[]) {
  if (volume(a, b, c, p) * volume(a, b, c, q) >= -1e-30) return false;
  const sides = [volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)];
  return sides.every((side) => side > 0) || sides.every((side) => side < 0);
}

function facesOf(positions: ArrayLike<number>, triangles: Uint32Array) {
  return Array.from({ length: triangles.length / 3 }, (_, at) => {
    const vertices = [...triangles.subarray(3 * at, 3 * at + 3)];
    const points = vertices.map((vertex) => [0, 1, 2].map((axis) => positions[3 * vertex + axis]));
    const [least, most] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis]))),
    );
    return { vertices, points, least, most };
  });
}

type Faces = ReturnType<typeof facesOf>;

function countPiercings(edgesOf: Faces, faces: Faces) {
  let count = 0;
  for (const one of edgesOf) {
    for (const other of faces) {
      let isApart = false;
      for (let axis = 0; axis < 3 && !isApart; axis++)
        isApart = one.least[axis] > other.most[axis] || one.most[axis] < other.least[axis];
      for (let p = 0; p < 3 && !isApart; p++) {
        const q = (p + 1) % 3;
        const touches =
          edgesOf === faces &&
          (other.vertices.includes(one.vertices[p]) || other.vertices.includes(one.vertices[q]));
        if (!touches && pierces(one.points[p], one.points[q], other.points)) count++;
      }
    }
  }
  return count;
}

/** How many times an edge of one triangle passes through another triangle that it does not touch. */
export function countIntersections(positions: ArrayLike<number>, triangles: Uint32Array) {
  const faces = facesOf(positions, triangles);
  return countPiercings(faces, faces);
}

/** How many times an edge of either surface passes through the other. */
export function countCrossings(
  ...surfaces: { positions: ArrayLike<number>; triangles: Uint32Array }[]
) {
  const [first, second] = surfaces.map(({ positions, triangles }) => facesOf(positions, triangles));
  return countPiercings(first, second) + countPiercings(second, first);
}
