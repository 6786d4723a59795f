// Warnings about a scene as a whole. To add a kind, write a check and list it below.
import { describePlace } from '../health/problem.ts';
import type { Vector3 } from '../linalg/vector3.ts';
import type { MeshReport } from '../mesh/inspect.ts';
import { describeAdvice } from '../mesh/joining/advice.ts';
import { LIKELY_SIZE, likelyScale } from '../mesh/likely-size.ts';
import type { Piece } from '../mesh/pieces.ts';
import { selfIntersections } from '../mesh/self-intersections.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { Cloth } from '../scene/cloth.ts';
import { describeUnheld } from '../scene/grasps/unheld.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneWarning } from '../scene/warnings.ts';

/** The part of a `ResolvedScene` that the checks read. */
interface CheckedScene {
  readonly scene: Scene;
  readonly cloth: Cloth;
  readonly meshReport: MeshReport;
  unheldPieces(): Piece[];
}

type ClothCheck = (resolved: CheckedScene) => SceneWarning[];

/** Metres. Swatches are small on purpose, so only a far smaller cloth is doubtful. */
const LEAST_SIZE = 0.02;

const checkSize: ClothCheck = ({ scene: { mesh }, meshReport }) => {
  const size = Math.max(...meshReport.bounds.size);
  if (mesh.kind !== 'file' || (size >= LEAST_SIZE && size <= LIKELY_SIZE.most)) return [];
  const inFile = size / mesh.scale;
  const scale = likelyScale(inFile);
  const metres = (length: number): string => `${Number(length.toPrecision(3))} m`;
  const remedy =
    scale && inFile * scale >= LEAST_SIZE
      ? `With "scale": ${scale} it would be ${metres(inFile * scale)}.`
      : 'Check its "scale".';
  const message = `${mesh.path}: the cloth is ${metres(size)} across, so its unit may be wrong. ${remedy}`;
  return [{ kind: 'unlikely-size', message }];
};

const checkJoins: ClothCheck = ({ scene: { mesh }, meshReport }) => {
  if (mesh.kind !== 'file') return [];
  return meshReport.advice.map((advice) => ({
    kind: advice.kind,
    message: `${mesh.path}: ${describeAdvice(advice, mesh.scale)}`,
  }));
};

const checkHeld: ClothCheck = (resolved) => {
  const { grasps, sequences, obstacles } = resolved.scene;
  // A project that has only its mesh so far is not at fault.
  if (grasps.length + sequences.length === 0) return [];
  // A gripper may be meant to pick up cloth that lies on something.
  if (obstacles.length > 0 && grasps.some(({ takes }) => takes === 'nearest')) return [];
  const message = describeUnheld(resolved.unheldPieces());
  return message ? [{ kind: 'unheld-piece', message }] : [];
};

/** A denser mesh would hold up every command. Its crossings are found when it is simulated. */
const MOST_SEARCHED_VERTICES = 20_000;
const restCrossings = new WeakMap<TriangleMesh, Vector3[]>();

const checkCrossings: ClothCheck = ({ cloth: { mesh, selfCollision }, meshReport }) => {
  if (!selfCollision || meshReport.vertices > MOST_SEARCHED_VERTICES) return [];
  const places = restCrossings.get(mesh) ?? selfIntersections(mesh, 1);
  restCrossings.set(mesh, places);
  return places.map((place) => ({
    kind: 'crossed-at-rest',
    message: `the mesh passes through itself at rest, at ${describePlace(place)}, and will stay caught there. Mend it, or turn self-collision off.`,
  }));
};

const CHECKS: readonly ClothCheck[] = [checkSize, checkJoins, checkHeld, checkCrossings];

export function clothWarnings(resolved: CheckedScene): SceneWarning[] {
  return CHECKS.flatMap((check) => check(resolved));
}
