import { viewOf } from './binary.ts';
import { type FileMesh, MeshBuilder } from './mesh-builder.ts';
import { decodeText, encodingOf, wordLines } from './text.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

function readBinary(bytes: Uint8Array, count: number, mesh: MeshBuilder): void {
  const room = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  const surplus = bytes.subarray(HEADER_BYTES + count * FACET_BYTES);
  if (count > room || (count < room && surplus.some((byte) => byte !== 0))) {
    throw mesh.failure(`the header counts ${count} triangles, but the file holds ${room}`);
  }
  mesh.checkCounts(3 * count, count);
  const view = viewOf(bytes);
  for (let facet = 0; facet < count; facet++) {
    mesh.place = `triangle ${facet}`;
    // The normal comes first.
    for (const corner of [1, 2, 3]) {
      const at = HEADER_BYTES + facet * FACET_BYTES + 12 * corner;
      mesh.addVertex([0, 4, 8].map((step) => view.getFloat32(at + step, true)));
    }
    mesh.addFace([3 * facet, 3 * facet + 1, 3 * facet + 2]);
  }
}

function readText(text: string, mesh: MeshBuilder): void {
  let corners: number[] = [];
  let isClosed = false;
  for (const { line, words } of wordLines(text)) {
    mesh.place = `line ${line}`;
    if (/^(end ?)?solid/i.test(words.slice(0, 2).join(' '))) {
      isClosed = /^end/i.test(words[0]);
      continue;
    }
    words.forEach((word, at) => {
      if (/^vertex$/i.test(word)) {
        corners.push(mesh.vertexCount);
        mesh.addVertexFromWords(words.slice(at + 1, at + 4));
      } else if (/^endloop$/i.test(word)) {
        mesh.addFace(corners);
        corners = [];
      }
    });
  }
  if (!isClosed || corners.length > 0) throw mesh.failure('the file ends without "endsolid"');
}

/** STL, binary or text. Every facet has vertices of its own, which repair then welds. */
export function readStl(bytes: Uint8Array, fileName: string): FileMesh {
  const mesh = new MeshBuilder(fileName);
  const count = bytes.length < HEADER_BYTES ? undefined : viewOf(bytes).getUint32(80, true);
  // Binary files may start with "solid" too, but their count always has a zero byte.
  const start = new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 512));
  const isText = /\bsolid/i.test(start) && !start.replace(/\0+$/, '').includes('\0');
  if (count === undefined || (isText && bytes.length !== HEADER_BYTES + count * FACET_BYTES)) {
    readText(decodeText(bytes, fileName), mesh);
  } else {
    readBinary(bytes, count, mesh);
  }
  return mesh.finish();
}
