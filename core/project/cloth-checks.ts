// Warnings about a scene as a whole. To add a kind, write a check and list it below.
import type { MeshReport } from '../mesh/inspect.ts';
import { LIKELY_SIZE, likelyScale } from '../mesh/likely-size.ts';
import type { Piece } from '../mesh/pieces.ts';
import { describeUnheld } from '../scene/grasps/unheld.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneWarning } from '../scene/warnings.ts';

/** The part of a `ResolvedScene` that the checks read. */
interface CheckedScene {
  readonly scene: Scene;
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

const checkHeld: ClothCheck = (resolved) => {
  const { grasps, sequences } = resolved.scene;
  // A project that has only its mesh so far is not at fault.
  if (grasps.length + sequences.length === 0) return [];
  const message = describeUnheld(resolved.unheldPieces());
  return message ? [{ kind: 'unheld-piece', message }] : [];
};

const CHECKS: readonly ClothCheck[] = [checkSize, checkHeld];

export function clothWarnings(resolved: CheckedScene): SceneWarning[] {
  return CHECKS.flatMap((check) => check(resolved));
}
