// Binary replies: two uint32 counts, then the arrays, all little-endian.
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import type { GraspTrack } from '../../scene/grasp-poses.ts';

const HEADER_BYTES = 8;

function pack(counts: [number, number], arrays: readonly ArrayBufferView[]): Uint8Array {
  const parts = [Uint32Array.from(counts), ...arrays];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += part.byteLength;
  }
  return bytes;
}

export function encodeMesh({ positions, triangles }: TriangleMesh): Uint8Array {
  return pack([positions.length / 3, triangles.length / 3], [positions, triangles]);
}

export function decodeMesh(buffer: ArrayBuffer): TriangleMesh {
  const [vertexCount, triangleCount] = new Uint32Array(buffer, 0, 2);
  const positions = new Float64Array(buffer, HEADER_BYTES, 3 * vertexCount);
  const triangles = new Uint32Array(buffer, HEADER_BYTES + positions.byteLength, 3 * triangleCount);
  return { positions, triangles };
}

export function encodeTrack({ frameCount, graspCount, poses }: GraspTrack): Uint8Array {
  return pack([frameCount, graspCount], [poses]);
}

export function decodeTrack(buffer: ArrayBuffer): GraspTrack {
  const [frameCount, graspCount] = new Uint32Array(buffer, 0, 2);
  return { frameCount, graspCount, poses: new Float64Array(buffer, HEADER_BYTES) };
}
