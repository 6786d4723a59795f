import type { TriangleTree } from '../kernels/box-trees.ts';
import {
  cross,
  dot,
  length,
  normalised,
  positionOf,
  subtract,
  type Vector3,
} from '../linalg/vector3.ts';
import { boundingBox } from '../mesh/measure.ts';
import { medianSplitTree } from '../mesh/median-split-tree.ts';
import { edgeKey, nextCorner } from '../mesh/topology.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';

const NODE_SIZE = 8;
const LEAF_SIZE = NODE_SIZE + 30;

/** Each triangle's corners and its seven normals, as kernels/assembly/surface-mesh.ts lays them out. */
function leaves({ positions, triangles }: TriangleMesh): number[][] {
  const atVertex = new Map<number, Vector3>();
  const atEdge = new Map<number, Vector3>();
  const addTo = (
    sums: Map<number, Vector3>,
    key: number,
    normal: Vector3,
    weight: number,
  ): void => {
    const sum = sums.get(key) ?? [0, 0, 0];
    sums.set(key, sum.map((part, axis) => part + weight * normal[axis]) as Vector3);
  };
  const keyOf = (corner: number): number =>
    edgeKey(triangles[corner], triangles[nextCorner(corner)]);
  const faceNormals = Array.from(triangles, (vertex, corner) => {
    const [toNext, toLast] = [nextCorner(corner), nextCorner(nextCorner(corner))].map((other) =>
      subtract(positionOf(positions, triangles[other]), positionOf(positions, vertex)),
    );
    const normal = cross(toNext, toLast);
    addTo(atVertex, vertex, normalised(normal), Math.atan2(length(normal), dot(toNext, toLast)));
    addTo(atEdge, keyOf(corner), normalised(normal), 1);
    return normalised(normal);
  });
  return Array.from({ length: triangles.length / 3 }, (_, triangle) => {
    const corners = [0, 1, 2].map((at) => 3 * triangle + at);
    return [
      ...corners.flatMap((corner) => positionOf(positions, triangles[corner])),
      ...faceNormals[3 * triangle],
      ...corners.flatMap((corner) => normalised(atVertex.get(triangles[corner]) as Vector3)),
      ...corners.flatMap((corner) => normalised(atEdge.get(keyOf(corner)) as Vector3)),
    ];
  });
}

/** A tree of bounding boxes, for the nearest point on a closed mesh. */
export function distanceTree(mesh: TriangleMesh): Float64Array {
  const all = leaves(mesh);
  const tree = new Float64Array(all.length * (LEAF_SIZE + NODE_SIZE));
  const write = (node: TriangleTree, at: number): number => {
    if (typeof node === 'number') {
      const { min, max } = boundingBox(all[node].slice(0, 9));
      tree.set([...min, ...max, 0, 0, ...all[node]], at);
      return at + LEAF_SIZE;
    }
    const second = write(node[0], at + NODE_SIZE);
    const end = write(node[1], second);
    const { min, max } = boundingBox(
      [at + NODE_SIZE, second].flatMap((child) => [...tree.subarray(child, child + 6)]),
    );
    tree.set([...min, ...max, 8 * NODE_SIZE, 8 * (second - at)], at);
    return end;
  };
  write(medianSplitTree(mesh), 0);
  return tree;
}
