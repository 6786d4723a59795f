// Where each marker is on the cloth, as the window shows and changes it.
import { parseDecimal } from '../../core/formats/text.ts';
import { nearestVertex } from '../../core/scene/observations/markers.ts';
import type { Observations } from '../../core/scene/observations/observations.ts';
import { type ObservationsSpec, vertexInName } from '../../core/scene/observations/specs.ts';
import { firstSightings } from '../../core/scene/observations/start.ts';
import type { RestMesh } from '../../core/service/api/binary.ts';

type Places = NonNullable<ObservationsSpec['markers']>;

export const UNUSED = 'none';

export function placeText({ markers = {} }: ObservationsSpec, name: string): string {
  const key = Object.keys(markers).findLast((each) => each.toLowerCase() === name.toLowerCase());
  const place = key === undefined ? vertexInName(name) : markers[key];
  return Array.isArray(place) ? place.join(', ') : String(place ?? UNUSED);
}

/** Undefined where the text is no place. */
export function placeIn(text: string): Places[string] | undefined {
  if (text.toLowerCase() === UNUSED) return null;
  if (/^\d+$/.test(text)) return Number(text);
  const [x, y, z, ...more] = text.split(/[\s,]+/).map(parseDecimal);
  if (x === undefined || y === undefined || z === undefined || more.length > 0) return undefined;
  return [x, y, z];
}

/** Puts each marker on the vertex that starts nearest to where the marker is first seen. */
export function nearestPlaces(
  names: readonly string[],
  { positions, sourceVertex }: RestMesh,
  read: (markers: Places) => Observations,
): Places {
  const anywhere = read(Object.fromEntries(names.map((name) => [name, sourceVertex[0]])));
  const nearest = firstSightings(anywhere).map(({ marker, point }) => [
    names[marker],
    sourceVertex[nearestVertex(positions, point).vertex],
  ]);
  return Object.fromEntries([...names.map((name) => [name, null]), ...nearest]) as Places;
}
