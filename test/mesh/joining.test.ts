import { describe, expect, test } from 'vitest';
import { importMesh, type ImportOptions } from '../../core/formats/mesh-readers.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { vertexDistance } from '../../core/mesh/measure.ts';
import { selfIntersections } from '../../core/mesh/self-intersections.ts';
import { cutTshirt, Pattern } from '../support/panels.ts';

function read(pattern: Pattern, options: ImportOptions = {}) {
  const imported = importMesh(pattern.obj(), 'a.obj', options);
  const report = inspectMesh(imported);
  return { ...imported, ...report, kinds: report.advice.map(({ kind }) => kind) };
}

/** The largest change in the length of a side of the file's faces, as a share. */
function worstStrain({ points, faces }: Pattern, { mesh, meshVertex }: ReturnType<typeof read>) {
  const before = Float64Array.from(points.flat());
  const strains = faces.flatMap((face) =>
    face.map((a, at) => {
      const b = face[(at + 1) % face.length];
      return (
        vertexDistance(mesh.positions, meshVertex[a], meshVertex[b]) /
          vertexDistance(before, a, b) -
        1
      );
    }),
  );
  return Math.max(...strains.map(Math.abs));
}

function twoPanels(place: (point: number[]) => number[], isReversed = false) {
  const pattern = new Pattern();
  return { pattern, a: pattern.panel(6, 6, 0.05), b: pattern.panel(6, 6, 0.05, place, isReversed) };
}
const above =
  (gap: number) =>
  ([x, y]: number[]) => [x, y + 0.3 + gap, 0];

describe('back faces', () => {
  test('a copy is dropped even where its quads are cut the other way, and its vertices follow their twins', () => {
    const { pattern, a, b } = twoPanels((point) => point, true);
    pattern.faces.splice(
      36,
      36,
      ...pattern.faces.slice(36).flatMap(([p, q, r, s]) => [
        [p, q, s],
        [q, r, s],
      ]),
    );
    pattern.faces.splice(
      0,
      36,
      ...pattern.faces.slice(0, 36).flatMap(([p, q, r, s]) => [
        [p, q, r],
        [p, r, s],
      ]),
    );
    expect(read(pattern)).toMatchObject({
      vertices: 98,
      advice: [{ kind: 'back-faces', vertex: 49 }],
    });
    const single = read(pattern, { dropBackFaces: true });
    expect(single).toMatchObject({ vertices: 49, triangles: 72, advice: [] });
    expect(single.meshVertex[b(2, 3)]).toBe(single.meshVertex[a(2, 3)]);
  });

  test('seams that the copy hid are welded', () => {
    const { pattern } = twoPanels(above(0));
    for (const place of [undefined, above(0)]) pattern.panel(6, 6, 0.05, place, true);
    expect(read(pattern, { dropBackFaces: true })).toMatchObject({ vertices: 91, components: 1 });
  });

  test('a lining a millimetre away is neither a copy nor a seam', () => {
    const { pattern } = twoPanels(([x, y]) => [x, y, 0.001], true);
    expect(read(pattern, { dropBackFaces: true })).toMatchObject({ vertices: 98, advice: [] });
  });
});

describe('weld', () => {
  test('is in metres, and closes no wider gap than asked', () => {
    const { pattern } = twoPanels(above(0.002));
    expect(read(pattern, { weld: 0.0019 })).toMatchObject({ components: 2, kinds: ['near-seams'] });
    expect(read(pattern, { weld: 0.002 })).toMatchObject({
      vertices: 91,
      components: 1,
      advice: [],
    });
    expect(read(pattern, { weld: 0.00003, scale: 0.01 }).components).toBe(1);
    expect(read(pattern, { weld: 0 })).toMatchObject({ components: 2, advice: [] });
  });

  test('collapses no edge when it is longer than the edges', () => {
    const { pattern } = twoPanels(above(0.002));
    expect(read(pattern, { weld: 0.12 })).toMatchObject({ vertices: 91, triangles: 144 });
    expect(() => read(pattern, { weld: 1 })).toThrow('"weld" is over 5 times');
  });

  test('closes a seam within one piece', () => {
    const pattern = new Pattern();
    pattern.panel(12, 3, 0.05, ([x, y]) => [
      0.1 * Math.cos(10.47 * x),
      0.1 * Math.sin(10.47 * x),
      y,
    ]);
    expect(read(pattern)).toMatchObject({ boundaryLoops: 1, kinds: ['near-seams'] });
    expect(read(pattern, { weld: 0.001 })).toMatchObject({ boundaryLoops: 2, vertices: 48 });
  });

  test('is not suggested for panels that touch at a corner', () => {
    expect(read(twoPanels(([x, y]) => [x + 0.301, y + 0.3, 0]).pattern).advice).toEqual([]);
  });
});

describe('sew', () => {
  test.each([
    ['far apart', above(2)],
    ['turned', ([x, y]: number[]) => [y + 1, -x, 0]],
    ['one above the other', ([x, y]: number[]) => [x, 0.3 - y, 0.1]],
  ])('makes one flat sheet of panels that lie %s', (_, place) => {
    const { pattern, a, b } = twoPanels(place);
    pattern.stitch(7, (step) => [a(step, 6), b(step, 0)]);
    const sewn = read(pattern, { sew: true });
    expect(sewn).toMatchObject({ vertices: 91, components: 1, advice: [] });
    expect(worstStrain(pattern, sewn)).toBeLessThan(1e-3);
    [0.3, 0.6, 0].forEach((side, axis) => expect(sewn.bounds.size[axis]).toBeCloseTo(side, 2));
  });

  test('rolls one panel into a round tube, and leaves other pieces where they are', () => {
    const pattern = new Pattern();
    const at = pattern.panel(12, 4, 0.05);
    const other = pattern.panel(1, 1, 0.05, ([x, y]) => [x, y, 3]);
    pattern.stitch(5, (step) => [at(0, step), at(12, step)]);
    const { mesh, meshVertex } = read(pattern, { sew: true });
    for (let column = 0; column < 6; column++) {
      const across = vertexDistance(
        mesh.positions,
        meshVertex[at(column, 2)],
        meshVertex[at(column + 6, 2)],
      );
      expect(across).toBeCloseTo(0.05 / Math.sin(Math.PI / 12), 2);
    }
    expect([...mesh.positions.subarray(3 * meshVertex[other(0, 0)]).subarray(0, 3)]).toEqual([
      0, 0, 3,
    ]);
  });

  test.each([
    [
      'stand around the body',
      (part: string) =>
        ([x, , z]: number[]) => [x, part[0] === 'f' ? -0.15 : 0.15, z],
      2,
    ],
    [
      'lie side by side',
      (part: string) =>
        ([x, , z]: number[]) => [part[0] === 'f' ? x : 1.3 - x, z + part.length, 0],
      1,
    ],
  ])('makes a T-shirt of flat panels that %s', (_, place, upAxis) => {
    const pattern = cutTshirt(
      10,
      ([x, y]) => (y < 0 ? 'f' : 'b') + (upAxis === 1 && Math.abs(x) > 0.25 ? ' ' : ''),
      place,
    );
    const sewn = read(pattern, { sew: true });
    expect(sewn).toMatchObject({ components: 1, boundaryLoops: 4, advice: [] });
    expect(worstStrain(pattern, sewn)).toBeLessThan(0.02);
    expect(selfIntersections(sewn.mesh)).toEqual([]);
    expect(sewn.bounds.size[upAxis]).toBeCloseTo(0.67, 1);
    expect(Math.min(...sewn.bounds.size)).toBeGreaterThan(0.2);
  });

  /** Two flat legs, each a tube below the crotch. */
  function trousers(width: number, height: number, rise: number) {
    const pattern = new Pattern();
    const legs = [0, 0.7].map((left) =>
      pattern.panel(width, height, 0.035, ([x, y]) => [x + left, y, 0]),
    );
    legs.forEach((leg, at) => {
      pattern.stitch(height - rise + 1, (step) => [leg(0, step), leg(width, step)]);
      pattern.stitch(rise + 1, (step) => [
        leg(width, height - step),
        legs[1 - at](0, height - step),
      ]);
    });
    return read(pattern, { sew: true });
  }

  test('untangles trousers that a quick inflation leaves tangled', () => {
    const sewn = trousers(10, 20, 8);
    expect(sewn).toMatchObject({ boundaryLoops: 3, kinds: [] });
    expect(selfIntersections(sewn.mesh)).toEqual([]);
  });

  test('warns of trousers that stay twisted, although they cross nowhere', () => {
    const sewn = trousers(16, 24, 6);
    expect(selfIntersections(sewn.mesh)).toEqual([]);
    expect(sewn.kinds).toEqual(['twisted-seams']);
  });

  test('follows a zigzag without collapsing the seam, and passes over lines along edges', () => {
    const { pattern, a, b } = twoPanels(above(0.02));
    pattern.lines.push([a(0, 0), a(1, 0)]);
    expect(read(pattern).advice).toEqual([]);
    pattern.lines.push([0, 1, 2, 3, 4, 5, 6].flatMap((step) => [a(step, 6), b(step, 0)]));
    expect(read(pattern, { sew: true })).toMatchObject({ vertices: 91, triangles: 144 });
    expect(read(pattern, { sew: false })).toMatchObject({ vertices: 98, advice: [] });
  });

  test('says when the panels do not fit', () => {
    const { pattern, a, b } = twoPanels(([x, y]) => [2 * x, y + 0.32, 0]);
    pattern.stitch(7, (step) => [a(step, 6), b(step, 0)]);
    expect(read(pattern, { sew: true }).kinds).toContain('strained-seams');
  });

  test('a broken line is an error only for whoever sews', () => {
    const { pattern } = twoPanels(above(0.1));
    pattern.lines.push([0, 500]);
    expect(read(pattern).vertices).toBe(98);
    expect(() => read(pattern, { sew: true })).toThrow(
      'a.obj: line 171: an "l" line names a vertex',
    );
  });
});
