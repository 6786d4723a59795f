// The standard trials of a fabric, run on the reference simulator, and their closed-form answers.
import { positionOf } from '../../core/linalg/vector3.ts';
import type { Material } from '../../core/materials/material.ts';
import { boundarySides, nextCorner } from '../../core/mesh/topology.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { disc, grid, type Pattern } from './meshes.ts';

const G = 9.81;

export function heldWhere(
  mesh: TriangleMesh,
  material: Material,
  isHeld: (x: number, y: number, z: number) => boolean,
  changes: Partial<Cloth> = {},
): Cloth {
  const vertices = [...Array(mesh.positions.length / 3).keys()].filter((vertex) =>
    isHeld(...positionOf(mesh.positions, vertex)),
  );
  const grasps = vertices.length > 0 ? [{ name: 'clamp', vertices }] : [];
  return {
    mesh,
    material,
    grasps,
    obstacles: [],
    integrator: 'accurate',
    frameRate: 60,
    tolerance: 0.01,
    ...changes,
  };
}

/** The shapes at each sixtieth of a second, with the grasps still. */
export function released(cloth: Cloth, seconds: number): Float64Array[] {
  const simulator = new ClothSimulator(cloth);
  const poses = restPoses(cloth);
  const shapes: Float64Array[] = [];
  for (let frame = 1; frame <= Math.round(seconds * cloth.frameRate); frame++) {
    if (!simulator.step(poses).converged) throw new Error(`Frame ${frame} did not converge.`);
    if (frame % (cloth.frameRate / 60) === 0) shapes.push(simulator.positions.slice());
  }
  return shapes;
}

const settled = (cloth: Cloth, seconds: number) => released(cloth, seconds).at(-1) as Float64Array;

/** The heavy elastica θ″ = −Γ (1 − s) cos θ, by shooting from the free end: its drop over its reach. */
export function elastica(gamma: number): number {
  const STEPS = 4000;
  const fromTip = (tipAngle: number) => {
    let [angle, curvature, drop, reach] = [tipAngle, 0, 0, 0];
    for (let step = 0; step < STEPS; step++) {
      const middle = angle - curvature / (2 * STEPS);
      const next = curvature + (gamma * ((step + 0.5) / STEPS) * Math.cos(middle)) / STEPS;
      angle -= (curvature + next) / (2 * STEPS);
      curvature = next;
      drop += Math.sin(middle);
      reach += Math.cos(middle);
      if (angle < -1) break;
    }
    return { angle, ratio: drop / reach };
  };
  let [low, high] = [0, Math.PI / 2];
  for (let halving = 0; halving < 50; halving++) {
    if (fromTip((low + high) / 2).angle < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return fromTip(high).ratio;
}

/** A clamped strip whose length makes ρgL³/B = `gamma`, for the thread that runs along it. */
export function cantilever(
  material: Material,
  gamma: number,
  pattern: Pattern,
  thread: 'warp' | 'weft',
  cells = 24,
) {
  const bend = thread === 'warp' ? material.bend : (material.weftBend ?? material.bend);
  const edge = Math.cbrt((gamma * bend) / (material.density * G)) / cells;
  const rows = Math.round(cells / 4);
  const mesh = grid(cells + 1, rows, edge, pattern, 2);
  const warp = Float64Array.from(mesh.triangles, (_, at) =>
    Number(at % 3 === (thread === 'warp' ? 0 : 1)),
  );
  const cloth = heldWhere(mesh, { ...material, damping: 15 }, (x) => x < 1.001 * edge, { warp });
  const shape = settled(cloth, 2);
  const corners = [0, rows].map((row) => positionOf(shape, (row + 1) * (cells + 2) - 1));
  const [drop, reach] = [
    -(corners[0][2] + corners[1][2]) / 2,
    (corners[0][0] + corners[1][0]) / 2 - edge,
  ];
  return {
    ratio: drop / reach,
    twist: (corners[0][1 + 1] - corners[1][2]) / (rows * edge),
    mesh,
    shape,
  };
}

/** Cusick's test: a disc of 30 cm on a table of 18 cm. The coefficient is the share of the overhang that casts a shadow. */
export function cusick(material: Material, edge: number, seed = 1, seconds = 3) {
  const mesh = disc(0.09, 0.15, edge, seed);
  const warp = Float64Array.from(mesh.triangles, (_, at) => Number(at % 3 === 1));
  const shape = settled(
    heldWhere(mesh, material, (x, y) => Math.hypot(x, y) < 0.0901, { warp }),
    seconds,
  );
  const shadow = (points: Float64Array) =>
    boundarySides(mesh.triangles).reduce((sum, side) => {
      const [a, b] = [side, nextCorner(side)].map((at) => positionOf(points, mesh.triangles[at]));
      return sum + (a[0] * b[1] - a[1] * b[0]) / 2;
    }, 0);
  const table = Math.PI * 0.09 ** 2;
  return { coefficient: (shadow(shape) - table) / (shadow(mesh.positions) - table), mesh, shape };
}
