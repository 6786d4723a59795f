// The rest shape of panels that are sewn together. Stored results depend on every bit of it.
import { rotated } from '../../linalg/quaternion.ts';
import { bestRotation } from '../../linalg/best-rotation.ts';
import {
  centroid,
  cross,
  dot,
  length,
  normalised,
  positionOf,
  subtract,
  type Vector3,
} from '../../linalg/vector3.ts';
import { boundingBox, triangleAreas, vertexDistance } from '../measure.ts';
import { selfIntersections } from '../self-intersections.ts';
import {
  boundaryLoopCount,
  connectedComponents,
  edgeKey,
  hingeSides,
  nextCorner,
  sidesByEdge,
} from '../topology.ts';
import { type TriangleMesh, vertexCount } from '../triangle-mesh.ts';
import { inflate } from './inflate.ts';
import { relax, type Springs } from './springs.ts';
import { unfold } from './unfold.ts';

/** The file's own shape is kept if closing its seams changes its edges by less than this share, in the mean. */
const MOST_DISTORTION = 0.15;
/** And if no more than this share of the seams is then folded to within 30°. */
const MOST_FOLDED = 0.25;
const FOLDED_COSINE = 0.866;
/** A panel that is bent by over 120° along one edge is creased there, as where a tube is twisted. */
const CREASED_COSINE = 0.5;
/** A sheet that lies flat with less strain than this is left flat. */
const FLAT_STRAIN = 0.002;
const STEPS = 400;

/** `sewn` has the same triangles as `panels`, in their order, but on merged vertices. */
interface Sewing {
  readonly panels: TriangleMesh;
  readonly sewn: TriangleMesh;
}

function sideOf({ positions, triangles }: TriangleMesh, side: number): Vector3 {
  return subtract(
    positionOf(positions, triangles[nextCorner(side)]),
    positionOf(positions, triangles[side]),
  );
}

/** An edge of a seam takes the mean of its lengths in the panels. */
function edgeSprings({ panels, sewn: { triangles } }: Sewing): Springs {
  const edges = [...sidesByEdge(triangles).values()];
  const lengthOf = (side: number): number =>
    vertexDistance(panels.positions, panels.triangles[side], panels.triangles[nextCorner(side)]);
  const targets = Float64Array.from(
    edges,
    (sides) => sides.reduce((sum, side) => sum + lengthOf(side), 0) / sides.length,
  );
  return {
    ends: Uint32Array.from(
      edges.flatMap(([side]) => [triangles[side], triangles[nextCorner(side)]]),
    ),
    targets,
    weights: targets.map((target) => 1 / (target * target)),
  };
}

/** The cosine of the angle between the two faces of each hinge, which is 1 where it is folded flat. */
function hingeOpenings({ panels, sewn }: Sewing): { isSeam: boolean; cosine: number }[] {
  const edgeOf = (side: number): number =>
    edgeKey(panels.triangles[side], panels.triangles[nextCorner(side)]);
  const inwards = (side: number): Vector3 => {
    const edge = sideOf(sewn, side);
    return normalised(cross(cross(edge, sideOf(sewn, nextCorner(side))), edge));
  };
  return hingeSides(sewn).map(([side, other]) => ({
    isSeam: edgeOf(side) !== edgeOf(other),
    cosine: dot(inwards(side), inwards(other)),
  }));
}

function foldedShare(sewing: Sewing): number {
  const seams = hingeOpenings(sewing).filter(({ isSeam }) => isSeam);
  return seams.filter(({ cosine }) => cosine > FOLDED_COSINE).length / (seams.length || 1);
}

function creaseCount(sewing: Sewing): number {
  return hingeOpenings(sewing).filter(({ isSeam, cosine }) => !isSeam && cosine > CREASED_COSINE)
    .length;
}

/** Spreads the gaps over the panels without turning them: a Poisson solve. Undefined where that will not do. */
function drawnTogether({ panels, sewn }: Sewing): Float64Array | undefined {
  const sides = Array.from(sewn.triangles, (_, side) => sideOf(panels, side));
  const weights = Float64Array.from(sides, (side) => 1 / dot(side, side));
  const ends = Uint32Array.from(
    { length: 2 * sides.length },
    (_, end) => sewn.triangles[end % 2 ? nextCorner(end >> 1) : end >> 1],
  );
  const drawn = { ...sewn, positions: sewn.positions.slice() };
  relax(drawn.positions, [{ ends, weights, targets: Float64Array.from(sides.flat()) }], STEPS);
  const distortion = sides.reduce((sum, side, at) => {
    const change = subtract(sideOf(drawn, at), side);
    return sum + (weights[at] * dot(change, change)) / sides.length;
  }, 0);
  const willDo =
    Math.sqrt(distortion) < MOST_DISTORTION && foldedShare({ panels, sewn: drawn }) <= MOST_FOLDED;
  return willDo ? drawn.positions : undefined;
}

/** The corners of the triangles of the largest panel, or of the first of those that are about as large. */
function largestPanel(panels: TriangleMesh): number[] {
  const { count, componentOf } = connectedComponents(panels);
  const areas = new Float64Array(count);
  triangleAreas(panels).forEach(
    (area, at) => (areas[componentOf[panels.triangles[3 * at]]] += area),
  );
  const largest = areas.reduce((best, area, at) => (area > 1.05 * areas[best] ? at : best), 0);
  return [...panels.triangles.keys()].filter(
    (corner) => componentOf[panels.triangles[corner]] === largest,
  );
}

const cornersOf = ({ positions, triangles }: TriangleMesh): Vector3[] =>
  Array.from(triangles, (vertex) => positionOf(positions, vertex));

function isFlat(mesh: TriangleMesh): boolean {
  const corners = cornersOf(mesh);
  const normal = normalised(cross(sideOf(mesh, 0), sideOf(mesh, 1)));
  const slack = 0.01 * Math.max(...boundingBox(mesh.positions).size);
  return corners.every((corner) => Math.abs(dot(normal, subtract(corner, corners[0]))) < slack);
}

/** Mirrors and turns a new shape, so that its largest panel lies as it does in the file. */
function orient({ panels, sewn }: Sewing): void {
  const panel = largestPanel(panels);
  /** From −1 to 1: how squarely the panel faces away from the middle of the cloth. */
  const outwardness = (mesh: TriangleMesh): number => {
    const corners = cornersOf(mesh);
    const middle = centroid(corners);
    return panel.reduce((sum, corner) => {
      const normal = normalised(cross(sideOf(mesh, corner), sideOf(mesh, nextCorner(corner))));
      return sum + dot(normal, normalised(subtract(corners[corner], middle))) / panel.length;
    }, 0);
  };
  // A flat pattern has no inside, and its faces are taken to be the outside.
  if (outwardness(panels) > -0.01 !== outwardness(sewn) > 0)
    sewn.positions.forEach((part, at) => (sewn.positions[at] = -part));
  const [from, to] = [sewn, panels].map(cornersOf).map((corners) => panel.map((at) => corners[at]));
  const turn = bestRotation(from, to);
  for (let vertex = 0; vertex < vertexCount(sewn); vertex++)
    sewn.positions.set(rotated(turn, positionOf(sewn.positions, vertex)), 3 * vertex);
}

export interface ClosedSeams {
  readonly positions: Float64Array;
  /** The root mean square of the edges' changes in length, as a share. */
  readonly strain: number;
  /** Places where an inflated shape passes through itself. A shape that was the file's own is not checked. */
  readonly crossings: number;
  /** Edges inside the panels along which an inflated shape is folded sharply. */
  readonly creases: number;
}

/** Gives the edges their lengths, and puts the middle of the cloth where it was. */
function finished({ panels, sewn }: Sewing, positions: Float64Array, edges: Springs): ClosedSeams {
  relax(positions, [edges], STEPS);
  const closed = { ...sewn, positions };
  const shift = subtract(centroid(cornersOf(panels)), centroid(cornersOf(closed)));
  positions.forEach((part, at) => (positions[at] = part + shift[at % 3]));
  const squares = sewn.triangles.reduce((sum, _, side) => {
    const [before, after] = [panels, closed].map((mesh) => length(sideOf(mesh, side)));
    return sum + (after / before - 1) ** 2;
  }, 0);
  return {
    positions,
    strain: Math.sqrt(squares / sewn.triangles.length),
    crossings: 0,
    creases: 0,
  };
}

/** Positions for `sewn`, which is one piece, in which each edge is as long as in `panels`, as nearly as can be. */
export function closeSeams(sewing: Sewing): ClosedSeams {
  const { panels, sewn } = sewing;
  const edges = edgeSprings(sewing);
  const drawn = drawnTogether(sewing);
  if (drawn) return finished(sewing, drawn, edges);

  const oriented = (positions: Float64Array): ClosedSeams => {
    orient({ panels, sewn: { ...sewn, positions } });
    const closed = finished(sewing, positions, edges);
    const shape = { ...sewn, positions };
    const crossings = selfIntersections(shape).length;
    return { ...closed, crossings, creases: creaseCount({ panels, sewn: shape }) };
  };
  const inflated = (start: Float64Array, isSlow: boolean): ClosedSeams =>
    oriented(inflate({ ...sewn, positions: start }, edges, panels, isSlow));

  let unfolded: Float64Array | undefined;
  if (boundaryLoopCount(sewn) === 1) {
    unfolded = unfold(sewn, edges);
    const flat = oriented(unfolded.map((part, at) => (at % 3 === 2 ? 0 : part)));
    if (flat.strain < FLAT_STRAIN) return { ...flat, crossings: 0, creases: 0 };
  }
  // Panels that stand around a body are the better start, and those of a flat pattern are none.
  const opened = (): Float64Array => (unfolded ??= unfold(sewn, edges));
  const starts = isFlat(panels) ? [opened] : [() => sewn.positions, opened];
  const flaws = ({ crossings, creases }: ClosedSeams): number => crossings + creases;
  const attempts: ClosedSeams[] = [];
  for (const isSlow of [false, true]) {
    for (const start of starts) {
      const attempt = inflated(start(), isSlow);
      if (flaws(attempt) === 0) return attempt;
      attempts.push(attempt);
    }
  }
  return attempts.reduce((best, one) => (flaws(one) < flaws(best) ? one : best));
}
