// Which of a table's markers are used, and the vertex that each is on.
import { InputError } from '../../errors/input-error.ts';
import type { MarkerColumns } from '../../formats/marker-table.ts';
import { quoted } from '../../formats/text.ts';
import { length, type Point, positionOf, subtract } from '../../linalg/vector3.ts';
import type { ImportedMesh } from '../../mesh/imported-mesh.ts';
import { boundingBox } from '../../mesh/measure.ts';
import type { Warn } from '../warnings.ts';
import { type ObservationsSpec, vertexInName } from './specs.ts';

export type MarkedMesh = Pick<ImportedMesh, 'mesh' | 'meshVertex'>;

export interface PlacedMarker extends MarkerColumns {
  /** Of the loaded mesh. */
  readonly vertex: number;
}

const MOST_LISTED = 6;
/** Of the cloth's size: how far a marker's rest position may be from every vertex. */
const PLACE_SLACK = 0.25;

/** Motive calls a stray reflection unlabeled. */
export function isStray(name: string): boolean {
  return /^unlabell?ed/i.test(name);
}

export function listMarkers(markers: readonly MarkerColumns[]): string {
  const names = markers.slice(0, MOST_LISTED).map(({ name }) => quoted(name));
  return names.join(', ') + (markers.length > MOST_LISTED ? ', …' : '');
}

export function nearestVertex(
  positions: Float64Array,
  point: Point,
): { vertex: number; distance: number } {
  let nearest = { vertex: 0, distance: Infinity };
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const distance = length(subtract(positionOf(positions, vertex), point));
    if (distance < nearest.distance) nearest = { vertex, distance };
  }
  return nearest;
}

function vertexAt(place: number | Point, { mesh, meshVertex }: MarkedMesh, who: string): number {
  if (typeof place !== 'number') {
    const { vertex, distance } = nearestVertex(mesh.positions, place);
    if (distance <= PLACE_SLACK * length(boundingBox(mesh.positions).size)) return vertex;
    throw new InputError(
      `${who} is placed ${Number(distance.toPrecision(2))} m from the cloth. Give its rest position in metres, with Z up.`,
    );
  }
  if (place >= meshVertex.length) {
    throw new InputError(
      `${who} is on vertex ${place}, but the mesh's vertices are 0 to ${meshVertex.length - 1}.`,
    );
  }
  if (meshVertex[place] >= 0) return meshVertex[place];
  throw new InputError(`${who} is on vertex ${place}, which is not part of the cloth.`);
}

/** Those that the header names, and those that `columns` adds or puts in their place. */
export function allMarkers(
  inHeader: readonly MarkerColumns[],
  { path, columns = {} }: ObservationsSpec,
): MarkerColumns[] {
  const given = Object.entries(columns).flatMap(([name, entry]) => {
    if (name === 'time') return [];
    if (Array.isArray(entry)) return { name, columns: entry };
    throw new InputError(`${path}: under "columns", give ${quoted(name)} three, for x, y and z.`);
  });
  return [...inHeader.filter(({ name }) => !Object.hasOwn(columns, name)), ...given];
}

export function placeMarkers(
  found: readonly MarkerColumns[],
  { path, markers = {} }: ObservationsSpec,
  imported: MarkedMesh,
  warn: Warn,
): PlacedMarker[] {
  const whole = found.filter(({ columns }) => columns.length === 3);
  if (whole.length === 0) {
    throw new InputError(
      `${path}: it has no marker. One on vertex 12 has the columns "v12_x", "v12_y" and "v12_z".`,
    );
  }
  const places = new Map<string, number | Point | null>();
  for (const [name, place] of Object.entries(markers)) {
    const marker =
      found.find((one) => one.name === name) ??
      found.find((one) => one.name.toLowerCase() === name.toLowerCase());
    if (marker) places.set(marker.name, place);
    else if (place !== null) {
      throw new InputError(`${path}: no marker ${quoted(name)} among ${listMarkers(whole)}.`);
    }
  }
  const placeOf = (name: string): number | Point | null | undefined =>
    places.has(name) ? places.get(name) : vertexInName(name);

  const placed = found.flatMap((marker, at) => {
    const [place, who] = [placeOf(marker.name), `${path}: the marker ${quoted(marker.name)}`];
    if (place === undefined || place === null) return [];
    if (found.findIndex(({ name }) => name === marker.name) < at) {
      throw new InputError(`${who} comes twice. Give each its own name.`);
    }
    if (marker.columns.length < 3) throw new InputError(`${who} lacks its x, y or z column.`);
    return { ...marker, vertex: vertexAt(place, imported, who) };
  });
  if (placed.length === 0) {
    throw new InputError(
      `${path}: no marker is on a vertex. Under "markers", give the vertices of ${listMarkers(whole)}.`,
    );
  }
  const unused = whole.filter(({ name }) => placeOf(name) === undefined && !isStray(name));
  if (unused.length > 0) {
    warn({
      kind: 'unused-markers',
      message: `${path}: these markers are not used: ${listMarkers(unused)}. Under "markers", give each its vertex, or null.`,
    });
  }
  return placed;
}
