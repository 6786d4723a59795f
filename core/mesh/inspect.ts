import type { ImportedMesh, Repair } from './imported-mesh.ts';
import { type BoundingBox, boundingBox, triangleAreas } from './measure.ts';
import { boundaryLoopCount, connectedComponents } from './topology.ts';
import { triangleCount, vertexCount } from './triangle-mesh.ts';

/** Of a mesh after repair, in the units of its positions. */
export interface MeshReport {
  readonly vertices: number;
  readonly triangles: number;
  readonly area: number;
  readonly components: number;
  readonly boundaryLoops: number;
  readonly repairs: readonly Repair[];
  readonly bounds: BoundingBox;
}

export function inspectMesh({ mesh, repairs }: ImportedMesh): MeshReport {
  return {
    vertices: vertexCount(mesh),
    triangles: triangleCount(mesh),
    area: triangleAreas(mesh).reduce((sum, area) => sum + area, 0),
    components: connectedComponents(mesh).count,
    boundaryLoops: boundaryLoopCount(mesh),
    repairs,
    bounds: boundingBox(mesh.positions),
  };
}
