import type { ImportedMesh } from '../../mesh/imported-mesh.ts';
import { type Piece, piecesWithout } from '../../mesh/pieces.ts';
import type { Grasp } from '../cloth.ts';

export function unheldPieces(imported: ImportedMesh, grasps: readonly Grasp[]): Piece[] {
  return piecesWithout(
    imported,
    grasps.flatMap((grasp) => grasp.vertices),
  );
}

/** Undefined where there are none. */
export function describeUnheld(pieces: readonly Piece[]): string | undefined {
  if (pieces.length === 0) return undefined;
  const [{ vertices, firstVertex }] = pieces;
  const others = pieces.length > 1 ? `, nor ${pieces.length - 1} more` : '';
  return (
    `no grasp holds the piece of ${vertices} vertices that has vertex ${firstVertex}${others}. ` +
    'Add a grasp there, or choose others with "pieces".'
  );
}
