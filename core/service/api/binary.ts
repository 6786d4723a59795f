// Binary replies: two uint32 counts, then the arrays, all little-endian.
import type { ImportedMesh } from '../../mesh/imported-mesh.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { type GraspTrack } from '../../scene/grasps/grasp-poses.ts';
import type { Observations } from '../../scene/observations/observations.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { FabricLayout } from '../../view/fabric-layout.ts';

/**
 * A scene's grasps count the source's vertices, and not this mesh's: a picked vertex `v` goes into
 * the scene as `sourceVertex[v]`, and the scene's index `i` is drawn at `meshVertex[i]`.
 */
export type RestMesh = TriangleMesh & Pick<ImportedMesh, 'sourceVertex' | 'meshVertex'>;

const HEADER_BYTES = 8;

const after = (array: ArrayBufferView): number => array.byteOffset + array.byteLength;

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

export function encodeMesh({ mesh, sourceVertex, meshVertex }: ImportedMesh): Uint8Array {
  const { positions, triangles } = mesh;
  const arrays = [positions, triangles, sourceVertex, meshVertex];
  return pack([positions.length / 3, triangles.length / 3], arrays);
}

export function decodeMesh(buffer: ArrayBuffer): RestMesh {
  const [vertexCount, triangleCount] = new Uint32Array(buffer, 0, 2);
  const positions = new Float64Array(buffer, HEADER_BYTES, 3 * vertexCount);
  const triangles = new Uint32Array(buffer, after(positions), 3 * triangleCount);
  const sourceVertex = new Uint32Array(buffer, after(triangles), vertexCount);
  const meshVertex = new Int32Array(buffer, after(sourceVertex));
  return { positions, triangles, sourceVertex, meshVertex };
}

export function encodeLayout({ coordinates, images }: FabricLayout): Uint8Array {
  return pack([coordinates.length, images.length], [coordinates, images]);
}

export function decodeLayout(buffer: ArrayBuffer): FabricLayout {
  const coordinates = new Float32Array(buffer, HEADER_BYTES, new Uint32Array(buffer, 0, 1)[0]);
  return { coordinates, images: new Int32Array(buffer, after(coordinates)) };
}

export function encodeTrack({ frameCount, graspCount, poses, closed }: GraspTrack): Uint8Array {
  return pack([frameCount, graspCount], closed ? [poses, closed] : [poses]);
}

export function decodeTrack(buffer: ArrayBuffer): GraspTrack {
  const [frameCount, graspCount] = new Uint32Array(buffer, 0, 2);
  const poses = new Float64Array(buffer, HEADER_BYTES, frameCount * graspCount * POSE_SIZE);
  const closed = new Uint8Array(buffer, HEADER_BYTES + poses.byteLength);
  return { frameCount, graspCount, poses, ...(closed.length > 0 && { closed }) };
}

export function encodeObservations({ times, vertices, points, noise }: Observations): Uint8Array {
  const arrays = [times, points, Float64Array.from(noise), Uint32Array.from(vertices)];
  return pack([times.length, vertices.length], arrays);
}

export function decodeObservations(buffer: ArrayBuffer): Observations {
  const [rowCount, markerCount] = new Uint32Array(buffer, 0, 2);
  const times = new Float64Array(buffer, HEADER_BYTES, rowCount);
  const points = new Float64Array(buffer, after(times), 3 * rowCount * markerCount);
  const noise = new Float64Array(buffer, after(points), 3);
  const vertices = [...new Uint32Array(buffer, after(noise))];
  return { times, vertices, points, noise: [noise[0], noise[1], noise[2]] };
}
