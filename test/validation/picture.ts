// Shaded pictures of fine meshes, for which an SVG of facets would be far too large.
import { crc32, deflateSync } from 'node:zlib';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { shadedFacets } from '../../core/view/facets.ts';
import type { OrbitView } from '../../core/view/orbit-view.ts';

const CLOTH = [125, 180, 250];

function pngChunk(type: string, data: Buffer) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A PNG with one shape in each cell of a grid, all seen in the same view. */
export function contactSheet(
  rows: { mesh: TriangleMesh; shape: Float64Array; color?: number[] }[][],
  view: OrbitView,
) {
  const [width, height] = [rows[0].length * view.orbit.width, rows.length * view.orbit.height];
  const line = 1 + 3 * width;
  const pixels = Buffer.alloc(height * line, 255);
  for (let y = 0; y < height; y++) pixels[y * line] = 0;
  rows.forEach((tiles, row) =>
    tiles.forEach(({ mesh, shape, color = CLOTH }, column) => {
      for (const { corners, light } of shadedFacets(view, shape, mesh.triangles)) {
        const flat = corners.map(({ x, y }) => [x, y]);
        for (const [x, y] of pixelsIn(flat)) {
          if (x < 0 || y < 0 || x >= view.orbit.width || y >= view.orbit.height) continue;
          const at = (row * view.orbit.height + y) * line + 1 + 3 * (column * view.orbit.width + x);
          pixels.set(
            color.map((channel) => light * channel),
            at,
          );
        }
      }
    }),
  );
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const signature = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
  return Buffer.concat([
    signature,
    pngChunk('IHDR', header),
    pngChunk('IDAT', deflateSync(pixels)),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

/** The points with whole coordinates that lie in a triangle. */
export function* pixelsIn(corners: number[][]) {
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  for (let x = Math.ceil(Math.min(...xs)); x <= Math.max(...xs); x++) {
    for (let y = Math.ceil(Math.min(...ys)); y <= Math.max(...ys); y++) {
      const side = (a: number, b: number) =>
        (xs[b] - xs[a]) * (y - ys[a]) > (ys[b] - ys[a]) * (x - xs[a]);
      if (side(0, 1) === side(1, 2) && side(1, 2) === side(2, 0)) yield [x, y];
    }
  }
}
