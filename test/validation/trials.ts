// The standard trials of a fabric, run on the reference simulator, and their closed-form answers.
import { positionOf } from '../../core/linalg/vector3.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import type { Material } from '../../core/materials/material.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { mapPoints } from '../support/cloths.ts';
import { disc, grid, type Pattern } from './meshes.ts';
import { pixelsIn } from './picture.ts';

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
    twist: (corners[0][2] - corners[1][2]) / (rows * edge),
    mesh,
    shape,
  };
}

/** The area in m² that a shape covers, seen from above, outside a central disc. It counts half-millimetre pixels. */
function shadow({ triangles }: TriangleMesh, shape: Float64Array, outside: number) {
  const PIXEL = 5e-4;
  const covered = new Set<number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [0, 1, 2].map((corner) =>
      positionOf(shape, triangles[at + corner]).map((part) => part / PIXEL),
    );
    for (const [x, y] of pixelsIn(corners)) {
      if ((x * x + y * y) * PIXEL ** 2 > outside ** 2) covered.add(4096 * x + y);
    }
  }
  return covered.size * PIXEL ** 2;
}

/** Cusick's test: a disc of 30 cm on a table of 18 cm. The coefficient is the share of the overhang's area that it then shades. */
export function cusick(material: Material, edge: number, seed = 1, seconds = 3) {
  const mesh = disc(0.09, 0.15, edge, seed);
  const warp = Float64Array.from(mesh.triangles, (_, at) => Number(at % 3 === 1));
  const shape = settled(
    heldWhere(mesh, material, (x, y) => Math.hypot(x, y) < 0.0901, { warp }),
    seconds,
  );
  return {
    coefficient: shadow(mesh, shape, 0.09) / (Math.PI * (0.15 ** 2 - 0.09 ** 2)),
    mesh,
    shape,
  };
}

const SIDE = 13;
const SHEET = createSheet({ resolution: SIDE, size: 0.5 });
/** The first zero of the Bessel function J₀. */
const BESSEL_ZERO = 2.404826;

function besselJ0(x: number) {
  let [sum, term] = [1, 1];
  for (let k = 1; k < 20; k++) sum += term *= -((x / (2 * k)) ** 2);
  return sum;
}

function hanging(tilt: number): TriangleMesh {
  return {
    ...SHEET,
    positions: mapPoints(SHEET.positions, (x, y) => [x, y * Math.sin(tilt), -y * Math.cos(tilt)]),
  };
}

/** An undamped sheet that hangs from one edge, 3° from the vertical. Its swing is the part in a hanging chain's first mode. */
export function pendulum(changes: Partial<Cloth> = {}) {
  const cloth = heldWhere(
    hanging(0.05),
    { ...FABRICS.cotton, damping: 0 },
    (_x, _y, z) => z === 0,
    changes,
  );
  const swing = released(cloth, 7).map((shape) => {
    let sum = 0;
    for (let row = 0; row < SIDE; row++) {
      const mode =
        besselJ0(BESSEL_ZERO * Math.sqrt(1 - row / (SIDE - 1))) * (row === SIDE - 1 ? 0.5 : 1);
      for (let column = 0; column < SIDE; column++)
        sum += mode * shape[3 * (row * SIDE + column) + 1];
    }
    return sum;
  });
  const peaks = swing.flatMap((value, at) => {
    const [before, after] = [swing[at - 1], swing[at + 1]];
    if (!(value > 0 && value > before && value >= after)) return [];
    const shift = (before - after) / (2 * (before - 2 * value + after));
    return { time: (at + shift) / 60, height: value - ((before - after) * shift) / 4 };
  });
  const [first, last, periods] = [peaks[0], peaks[peaks.length - 1], peaks.length - 1];
  return {
    loss: 1 - (last.height / first.height) ** (1 / periods),
    period: (last.time - first.time) / periods,
    chainPeriod: (4 * Math.PI * Math.sqrt(0.5 / G)) / BESSEL_ZERO,
  };
}

/** Three seconds of a level sheet that swings down from one edge. */
export function bigSwing(
  changes: Partial<Cloth>,
  material: Material = { ...FABRICS.cotton, damping: 0.3 },
) {
  return released(
    heldWhere(SHEET, material, (_x, y) => y === 0, changes),
    3,
  );
}

/** M_rms in mm. */
export function distanceBetween(shapes: Float64Array[], others: Float64Array[]) {
  const squares = shapes.flatMap((shape, frame) =>
    Array.from(shape, (value, at) => (value - others[frame][at]) ** 2),
  );
  return 1000 * Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
}

/** The metres that an upright sheet falls in a second. */
export function edgeOnFall(material: Material) {
  return -settled(
    heldWhere(hanging(0), material, () => false),
    1,
  )[2];
}
