// The same cloth on a coarser mesh, which follows the same grasp tracks.
import { along, cross, dot, length, normalised, positionOf, subtract } from '../linalg/vector3.ts';
import type { MaterialModel } from '../materials/material-model.ts';
import { MATERIAL_MODELS } from '../materials/models/registry.ts';
import { coarserMesh } from '../mesh/coarse/coarser-mesh.ts';
import { MeshTransfer } from '../mesh/coarse/mesh-transfer.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { distanceToTriangle } from '../mesh/triangle-distance.ts';
import { type TriangleMesh, triangleCount } from '../mesh/triangle-mesh.ts';
import type { Cloth, Grasp } from './cloth.ts';
import { graspCenter } from './grasps/grasp-poses.ts';
import type { Start } from './starts/start.ts';

/** A patch's outline gains a corner only where that adds this share of the patch's length. */
const LEAST_CORNER = 0.1;

export interface CoarseTwin {
  /** It has the fine cloth's rest poses, so a `GraspTrack` serves both. */
  readonly cloth: Cloth;
  /** Coarse frames, [frame, vertex, 3], at the fine vertices. */
  interpolate(frames: Float32Array | Float64Array): Float64Array;
  /** A start of the fine cloth, for the coarse one. */
  restrict(start: Start | undefined): Start | undefined;
}

/** Up to four held vertices that span a grasp's patch, by farthest-point sampling. */
function patchCorners({ positions }: TriangleMesh, grasp: Grasp): number[] {
  const { vertices } = grasp;
  if (vertices.length === 0) return [];
  const points = vertices.map((vertex) => positionOf(positions, vertex));
  const farthest = (distances: number[]): number =>
    distances.reduce((best, distance, at) => (distance > distances[best] ? at : best), 0);
  const center = graspCenter(positions, grasp);
  const corners = [farthest(points.map((point) => length(subtract(point, center))))];
  let patchLength: number | undefined;
  while (corners.length < 4) {
    const spanned = [0, 1, 2].map((at) => points[corners[at] ?? corners[0]]);
    const distances = points.map((point) => distanceToTriangle(point, spanned));
    const next = farthest(distances);
    patchLength ??= distances[next];
    if (distances[next] <= LEAST_CORNER * patchLength) break;
    corners.push(next);
  }
  return corners.map((at) => vertices[at]);
}

function coarseGrasp(grasp: Grasp, fine: TriangleMesh, coarse: ImportedMesh): Grasp {
  const vertices = grasp.vertices.flatMap((vertex) => {
    const kept = coarse.meshVertex[vertex];
    return coarse.sourceVertex[kept] === vertex ? kept : [];
  });
  return { ...grasp, vertices, parked: graspCenter(fine.positions, grasp) };
}

/** Each coarse triangle takes the warp of the fine triangle nearest its middle, among those it carries. */
function coarseWarp(
  fine: TriangleMesh,
  warp: Float64Array,
  { mesh, sourceVertex }: ImportedMesh,
  carriers: Uint32Array,
): Float64Array {
  const cornerAt = new Map(Array.from(fine.triangles, (vertex, corner) => [vertex, corner]));
  const carried = Map.groupBy(carriers.keys(), (vertex) => carriers[vertex]);
  const directions = Array.from({ length: triangleCount(mesh) }, (_, triangle) => {
    const corners = [...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)];
    const [a, b, c] = corners.map((vertex) => positionOf(mesh.positions, vertex));
    const [ab, ac] = [subtract(b, a), subtract(c, a)];
    const middle = along(along(a, ab, 1 / 3), ac, 1 / 3);
    const distance = (vertex: number): number =>
      length(subtract(positionOf(fine.positions, vertex), middle));
    const nearest = [
      ...(carried.get(triangle) ?? []),
      ...corners.map((vertex) => sourceVertex[vertex]),
    ].reduce((best, vertex) => (distance(vertex) < distance(best) ? vertex : best));
    const direction = positionOf(warp, Math.floor((cornerAt.get(nearest) as number) / 3));
    const normal = normalised(cross(ab, ac));
    const inPlane = along(direction, normal, -dot(direction, normal));
    return normalised(length(inPlane) > 0 ? inPlane : ab);
  });
  return Float64Array.from(directions.flat());
}

/**
 * A cloth of about `vertices` vertices that behaves as nearly like this one as it can. Each grasp
 * keeps the corners of its patch. Undefined where there is no coarser mesh.
 */
export async function coarseTwin(cloth: Cloth, vertices: number): Promise<CoarseTwin | undefined> {
  const { mesh, grasps, warp, material } = cloth;
  const corners = grasps.flatMap((grasp) => patchCorners(mesh, grasp));
  const coarse = await coarserMesh(mesh, vertices, corners);
  if (!coarse) return undefined;
  const transfer = new MeshTransfer(mesh, coarse);
  const edgeRatio = Math.sqrt(triangleCount(mesh) / triangleCount(coarse.mesh));
  const model: MaterialModel = MATERIAL_MODELS[material.model];
  return {
    cloth: {
      ...cloth,
      mesh: coarse.mesh,
      material: { ...material, ...model.onCoarserMesh?.(material, edgeRatio) },
      grasps: grasps.map((grasp) => coarseGrasp(grasp, mesh, coarse)),
      warp: warp && coarseWarp(mesh, warp, coarse, transfer.carriers),
    },
    interpolate: (frames) => transfer.interpolate(frames),
    restrict: (start) => start && { ...start, shape: transfer.restrict(start.shape) },
  };
}
