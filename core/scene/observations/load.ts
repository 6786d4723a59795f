// From a sequence's `observations` to markers in the scene's units, axes and time.
import { InputError } from '../../errors/input-error.ts';
import type { MarkerTable } from '../../formats/marker-table.ts';
import { type MotionTable, readTimedColumns } from '../../formats/motion-table.ts';
import { positionOf } from '../../linalg/vector3.ts';
import { toWorld } from '../axes.ts';
import { refuseUnscaled, timeSource } from '../motions/file-columns.ts';
import type { Warn } from '../warnings.ts';
import { allMarkers, listMarkers, type MarkedMesh, placeMarkers } from './markers.ts';
import type { Observations } from './observations.ts';
import { noiseOf, type ObservationsSpec } from './specs.ts';
import { farStartWarnings, firstSightings, lateStartWarnings, startedAt } from './start.ts';
import { refuseEmptyRows, sequenceTimes, type Timing } from './timing.ts';

function pointsOf({ values }: MotionTable, spec: ObservationsSpec): Float64Array {
  const width = values[0].length;
  const points = new Float64Array(values.length * width).fill(NaN);
  values.forEach((cells, row) => {
    for (let marker = 0; 3 * marker < width; marker++) {
      const point = toWorld(positionOf(cells, marker), spec);
      if (point.every(Number.isFinite)) points.set(point, row * width + 3 * marker);
    }
  });
  return points;
}

function refuseUnseen({ times, vertices, points }: Observations, path: string, end: number): void {
  const width = 3 * vertices.length;
  const seen = times.filter((_, row) =>
    points.subarray(row * width, (row + 1) * width).some(Number.isFinite),
  );
  if (seen.length === 0) throw new InputError(`${path}: no marker is seen in any row.`);
  if (seen.some((time) => time > 0 && time <= end)) return;
  const [first, last, lasts] = [seen[0], seen[seen.length - 1], end].map((time) =>
    Number(time.toFixed(3)),
  );
  throw new InputError(
    `${path}: no marker is seen while the cloth moves. The markers show it from ${first} to ${last} s, ` +
      `and the sequence lasts ${lasts} s. Check the times and "delay".`,
  );
}

/** @param start The cloth in frame 0, or null where that is not simulated yet. */
export function loadObservations(
  spec: ObservationsSpec,
  { text, markers, timeColumn }: MarkerTable,
  imported: MarkedMesh,
  timing: Timing,
  warn: Warn,
  start: Float64Array | null = imported.mesh.positions,
): Observations {
  const { path } = spec;
  const placed = placeMarkers(allMarkers(markers, spec), spec, imported, warn);
  if (text.dataAt === text.rows.length) {
    throw new InputError(`${path}: the table has no rows of numbers.`);
  }
  if (spec.rate !== undefined) refuseEmptyRows(text, path);
  const table = readTimedColumns(
    text,
    path,
    timeSource(spec, 'observations', timeColumn),
    placed.flatMap(({ columns }) => columns.map((column) => ({ column, allows: 'gaps' as const }))),
    spec.timeUnit,
  );
  refuseUnscaled([...table.units, table.layout.lengthUnit], spec);
  table.warnings.forEach(warn);
  const observations: Observations = {
    times: sequenceTimes(table, spec, timing, warn),
    vertices: placed.map(({ vertex }) => vertex),
    points: pointsOf(table, spec),
    noise: noiseOf(spec),
  };
  refuseUnseen(observations, path, timing.seconds);
  const seen = new Set(firstSightings(observations).map(({ marker }) => marker));
  const unseen = placed.filter((_, marker) => !seen.has(marker));
  if (unseen.length > 0) {
    const message = `${path}: no row has all of x, y and z for ${listMarkers(unseen)}. Check those columns, or give null under "markers".`;
    warn({ kind: 'unseen-markers', message });
  }
  if (!spec.relative) {
    if (start) farStartWarnings(observations, start, path).forEach(warn);
    return observations;
  }
  lateStartWarnings(observations, path).forEach(warn);
  return startedAt(observations, start ?? imported.mesh.positions);
}
