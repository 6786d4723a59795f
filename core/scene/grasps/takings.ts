// Grippers that take whatever cloth is between their fingers when they close.
import { length, type Point, positionOf, subtract } from '../../linalg/vector3.ts';
import { DisjointSets } from '../../mesh/disjoint-sets.ts';
import { meshEdges } from '../../mesh/topology.ts';
import { distanceToTriangle } from '../../mesh/triangle-distance.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Grasp } from '../cloth.ts';
import { POSE_SIZE } from '../pose.ts';
import type { HeldCloth } from './grasp-poses.ts';
import type { Closed } from './grips.ts';

/** m: about half the length of a robot's finger. */
export const FINGER_REACH = 0.02;

/** For a gripper with no radius. A coarse mesh places its cloth only to within an edge or two. */
export function defaultReach(mesh: TriangleMesh): number {
  const edges = meshEdges(mesh);
  let total = 0;
  for (let at = 0; at < edges.length; at += 2) {
    const [from, to] = [at, at + 1].map((end) => positionOf(mesh.positions, edges[end]));
    total += length(subtract(to, from));
  }
  return Math.max(FINGER_REACH, (2 * total) / (edges.length / 2));
}

export function takesNearest({ reach }: Grasp): boolean {
  return reach !== undefined;
}

/**
 * The vertices within a ball. A layer of coarse cloth may pass through it between its vertices, and
 * then gives its nearest one.
 */
export function clothWithin(mesh: TriangleMesh, center: Point, radius: number): number[] {
  const { positions, triangles } = mesh;
  const distances = Float64Array.from({ length: vertexCount(mesh) }, (_, vertex) =>
    length(subtract(positionOf(positions, vertex), center)),
  );
  const layers = new DisjointSets(distances.length);
  const touched = new Set<number>();
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const vertices = [...triangles.subarray(corner, corner + 3)];
    const points = vertices.map((vertex) => positionOf(positions, vertex));
    if (distanceToTriangle(center, points) > radius) continue;
    for (const vertex of vertices) {
      touched.add(vertex);
      layers.join(vertices[0], vertex);
    }
  }
  const taken = [...Map.groupBy(touched, (vertex) => layers.find(vertex)).values()].flatMap(
    (layer) => {
      const nearest = layer.reduce((a, b) => (distances[b] < distances[a] ? b : a));
      return layer.filter((vertex) => vertex === nearest || distances[vertex] <= radius);
    },
  );
  return taken.sort((a, b) => a - b);
}

/** Follows which vertices each grasp has, from frame to frame. */
export class Takings {
  /** For each gripper that takes the nearest cloth: 1 if it is closed, then 1 for each vertex that it has. */
  readonly state: Uint8Array;
  private readonly cloth: HeldCloth;
  /** By grasp: its part of `state`, if it has one. */
  private readonly rows: (Uint8Array | undefined)[];

  constructor(cloth: HeldCloth) {
    const size = 1 + vertexCount(cloth.mesh);
    this.cloth = cloth;
    this.state = new Uint8Array(size * cloth.grasps.filter(takesNearest).length);
    let end = 0;
    this.rows = cloth.grasps.map((grasp) =>
      takesNearest(grasp) ? this.state.subarray(end, (end += size)) : undefined,
    );
  }

  /** Every grasp is closed on its own vertices. */
  reset(): void {
    this.cloth.grasps.forEach(({ vertices }, grasp) => this.close(grasp, vertices));
  }

  /** Each closed gripper takes hold of this shape anew. */
  start(shape: Float64Array, poses: ArrayLike<number>, closed: Closed): void {
    this.state.fill(0);
    this.follow(closed, poses, () => shape);
  }

  /** Before a frame is made. `poses` and `shape` are those of the frame before it. */
  follow(closed: Closed, poses: ArrayLike<number>, shape: () => Float64Array): void {
    const { mesh, grasps } = this.cloth;
    this.rows.forEach((row, grasp) => {
      if (!row) return;
      if (closed && !closed[grasp]) row[0] = 0;
      else if (!row[0]) {
        const [center, radius] = [positionOf(poses, grasp, POSE_SIZE), grasps[grasp].reach ?? 0];
        this.close(grasp, clothWithin({ ...mesh, positions: shape() }, center, radius));
      }
    });
  }

  /**
   * The grasps, each with the vertices that it moves while it is closed. A vertex that two of them
   * have follows a plain grasp, or else the first, so that one gripper can hand cloth to another.
   */
  grasps(closed: Closed): readonly Grasp[] {
    const { grasps } = this.cloth;
    if (this.state.length === 0) return grasps;
    const isPlainAndClosed = (at: number): boolean => !this.rows[at] && (!closed || !!closed[at]);
    const held = new Set(
      grasps.flatMap(({ vertices }, at) => (isPlainAndClosed(at) ? vertices : [])),
    );
    return grasps.map((grasp, at) => {
      const row = this.rows[at];
      if (!row) return grasp;
      const vertices: number[] = [];
      for (let vertex = 0; row[0] && vertex + 1 < row.length; vertex++) {
        if (!row[vertex + 1] || held.has(vertex)) continue;
        vertices.push(vertex);
        held.add(vertex);
      }
      return { ...grasp, vertices };
    });
  }

  private close(grasp: number, vertices: readonly number[]): void {
    const row = this.rows[grasp]?.fill(0);
    if (!row) return;
    row[0] = 1;
    for (const vertex of vertices) row[vertex + 1] = 1;
  }
}
