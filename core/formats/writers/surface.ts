import { triangulatePolygon } from '../../mesh/polygon.ts';
import type { Surface } from './clip.ts';

/** Each face, as its places in `corners`. */
export function* facesOf({ faceSizes }: Surface): Iterable<number[]> {
  let next = 0;
  for (const length of faceSizes) yield Array.from({ length }, () => next++);
}

/** The faces cut into triangles, as places in `corners`. */
export function triangleCorners(surface: Surface): Uint32Array<ArrayBuffer> {
  const { positions, corners } = surface;
  const cut = Array.from(facesOf(surface), (face) => {
    if (face.length === 3) return face;
    const vertices = face.map((corner) => corners[corner]);
    return triangulatePolygon(positions, vertices).map((vertex) => face[vertices.indexOf(vertex)]);
  });
  return Uint32Array.from(cut.flat());
}

export function trianglesOf(surface: Surface): Int32Array {
  return Int32Array.from(triangleCorners(surface), (corner) => surface.corners[corner]);
}

/** Each row of `width` numbers as text, with the nine digits that bring back any float32. */
export function decimalRows(values: ArrayLike<number>, width: number, separator: string): string[] {
  const decimal = (value: number): number => Number(value.toPrecision(9));
  return Array.from({ length: values.length / width }, (_, row) => {
    let text = String(decimal(values[row * width]));
    for (let at = 1; at < width; at++) text += separator + decimal(values[row * width + at]);
    return text;
  });
}
