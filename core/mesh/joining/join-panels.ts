// The repairs that change what a cloth is. Each is made only when asked for, and otherwise suggested.
import type { ImportedMesh, JoinAdvice } from '../imported-mesh.ts';
import { vertexDistance } from '../measure.ts';
import { dropBackFaces } from './back-faces.ts';
import type { VertexPair } from './merge.ts';
import { findStitches, sew } from './sew.ts';
import { findNearSeams, weldNearSeams } from './weld.ts';

/** `false` and 0 decline a repair, and its advice too. */
export interface JoinOptions {
  readonly dropBackFaces?: boolean;
  readonly sew?: boolean;
  /** Metres. */
  readonly weld?: number;
  /** Metres in one of the mesh's units. */
  readonly scale?: number;
}

/** Panels whose edges must change by more than this share do not fit one another. */
const MOST_STRAIN = 0.03;

function backFaceAdvice(both: ImportedMesh, single: ImportedMesh): JoinAdvice {
  const { count = 0 } = single.repairs.at(-1) ?? {};
  const copy = both.sourceVertex.find(
    (vertex) => single.sourceVertex[single.meshVertex[vertex]] !== vertex,
  );
  return { kind: 'back-faces', count, vertex: copy ?? 0 };
}

/** `lines` count the vertices of the source. */
export function joinPanels(
  imported: ImportedMesh,
  lines: readonly VertexPair[],
  options: JoinOptions,
  fileName: string,
): ImportedMesh {
  const advice: JoinAdvice[] = [];
  const single = options.dropBackFaces === false ? imported : dropBackFaces(imported);
  if (single !== imported && !options.dropBackFaces) advice.push(backFaceAdvice(imported, single));
  let joined = options.dropBackFaces ? single : imported;

  if (options.weld) joined = weldNearSeams(joined, options.weld / (options.scale ?? 1), fileName);

  const stitches = options.sew === false ? [] : findStitches(joined, lines);
  if (stitches.length > 0) {
    const found = { count: stitches.length, vertex: joined.sourceVertex[stitches[0][0]] };
    if (options.sew) {
      const { sewn, strain, crossings, creases } = sew(joined, stitches);
      if (strain > MOST_STRAIN) advice.push({ kind: 'strained-seams', ...found, strain });
      if (crossings > 0) advice.push({ kind: 'tangled-seams', ...found, count: crossings });
      else if (creases > 0) advice.push({ kind: 'twisted-seams', ...found, count: creases });
      joined = sewn;
    } else advice.push({ kind: 'unused-stitches', ...found });
  }

  // Copies and open stitches look like gaps too, so they are dealt with first.
  const seams = advice.length > 0 || options.weld === 0 ? [] : findNearSeams(joined.mesh);
  if (seams.length > 0) {
    const widest = seams[seams.length - 1];
    const gap = vertexDistance(joined.mesh.positions, ...widest);
    advice.push({
      kind: 'near-seams',
      count: seams.length,
      vertex: joined.sourceVertex[widest[0]],
      gap,
    });
  }
  return { ...joined, advice };
}
