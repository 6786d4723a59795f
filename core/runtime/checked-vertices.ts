import { InputError } from '../errors/input-error.ts';

export function checkedVertices(given: ArrayLike<number>, count: number): number[] {
  const vertices = Array.from(given);
  const wrong = vertices.findIndex((one) => !Number.isInteger(one) || one < 0 || one >= count);
  if (wrong < 0) return vertices;
  throw new InputError(
    `The cloth has vertices 0 to ${count - 1}, and no vertex ${String(vertices[wrong])}.`,
  );
}
