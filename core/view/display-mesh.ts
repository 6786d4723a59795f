// The mesh that is drawn for a cloth: finer if it is smoothed, and cut along the seams of its fabric.
import { boxAround, boxSides } from '../linalg/box.ts';
import { subdivide } from '../mesh/subdivide.ts';
import { meshEdges } from '../mesh/topology.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import { vertexNormals } from '../mesh/vertex-normals.ts';
import type { FabricLayout } from './fabric-layout.ts';
import { hemDistances } from './hem.ts';

/** Of the cloth's longest side. */
const HEM_WIDTH = 0.02;
/** Smoothing stops before it would give more, so that it costs no more than a fine mesh does. */
const MOST_SMOOTHED_VERTICES = 7000;
const MOST_LEVELS = 2;
/** The corners of `subdivide`'s four triangles, each as the mean of two old corners. */
const QUARTERS = ['00', '01', '20', '01', '11', '12', '20', '12', '22', '01', '12', '20'];

/** Indices of `DisplayMesh.triangles` that show one image, or none if it is −1. */
export interface DisplayPart {
  readonly image: number;
  readonly start: number;
  readonly count: number;
}

/** A mesh before a subdivision. */
interface Level {
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
  readonly vertexCount: number;
}

export function smoothingLevels(vertices: number): number {
  return Math.max(
    0,
    Math.min(MOST_LEVELS, Math.floor(Math.log2(MOST_SMOOTHED_VERTICES / vertices) / 2)),
  );
}

function subdivideLayout({ coordinates, images }: FabricLayout): FabricLayout {
  const finer = new Float32Array(4 * coordinates.length).map((_, at) => {
    const [first, ends] = [6 * Math.floor(at / 24) + (at % 2), QUARTERS[(at % 24) >> 1]];
    return (
      (coordinates[first + 2 * Number(ends[0])] + coordinates[first + 2 * Number(ends[1])]) / 2
    );
  });
  return {
    coordinates: finer,
    images: new Int32Array(4 * images.length).map((_, at) => images[at >> 2]),
  };
}

/** Puts each edge's new vertex on the cubic of Vlachos et al., "Curved PN Triangles" (2001). */
function curveEdges({ edges, vertexCount }: Level, p: Float32Array, n: Float32Array): void {
  for (let end = 0, to = 3 * vertexCount; end < edges.length; end += 2, to += 3) {
    const a = 3 * edges[end];
    const b = 3 * edges[end + 1];
    const x = p[b] - p[a];
    const y = p[b + 1] - p[a + 1];
    const z = p[b + 2] - p[a + 2];
    const riseA = (x * n[a] + y * n[a + 1] + z * n[a + 2]) / 8;
    const riseB = (x * n[b] + y * n[b + 1] + z * n[b + 2]) / 8;
    for (let axis = 0; axis < 3; axis++)
      p[to + axis] = (p[a + axis] + p[b + axis]) / 2 + riseB * n[b + axis] - riseA * n[a + axis];
  }
}

/** The cloth's own vertices come first, and stay where they are. The copies for seams come last. */
export class DisplayMesh {
  readonly triangles: Uint32Array;
  readonly parts: readonly DisplayPart[];
  readonly vertexCount: number;
  /** [vertex, 4]: its coordinates in the fabric, and its `hemDistances`. */
  readonly fabric: Float32Array;
  /** The longest side of the rest shape, in metres. */
  readonly size: number;
  private readonly levels: Level[] = [];
  private readonly uncut: Uint32Array;
  /** For each copy. */
  private readonly originals: number[] = [];

  constructor(rest: TriangleMesh, restLayout: FabricLayout, levels: number = 0) {
    let [mesh, layout] = [rest, restLayout];
    while (this.levels.length < levels) {
      const { triangles } = mesh;
      this.levels.push({ triangles, edges: meshEdges(mesh), vertexCount: vertexCount(mesh) });
      [mesh, layout] = [subdivide(mesh), subdivideLayout(layout)];
    }
    this.size = Math.max(...boxSides(boxAround(rest.positions)));
    this.uncut = mesh.triangles;

    const { coordinates, images } = layout;
    const hem = hemDistances(mesh, coordinates, HEM_WIDTH * this.size);
    const [drawnAs, isDrawn] = [new Map<string, number>(), new Set<number>()];
    const fabric = new Float32Array(4 * (vertexCount(mesh) + mesh.triangles.length));
    const cut = mesh.triangles.map((vertex, corner) => {
      const [u, v] = coordinates.subarray(2 * corner, 2 * corner + 2);
      const key = `${vertex} ${u} ${v}`;
      const drawn =
        drawnAs.get(key) ??
        (isDrawn.has(vertex) ? vertexCount(mesh) + this.originals.push(vertex) - 1 : vertex);
      drawnAs.set(key, drawn);
      isDrawn.add(vertex);
      fabric.set([u, v, hem[2 * vertex], hem[2 * vertex + 1]], 4 * drawn);
      return drawn;
    });
    this.vertexCount = vertexCount(mesh) + this.originals.length;
    this.fabric = fabric.slice(0, 4 * this.vertexCount);

    const order: number[] = [];
    this.parts = Array.from(
      Map.groupBy(images.keys(), (at) => images[at]),
      ([image, members]) => {
        const start = order.length;
        for (const at of members) order.push(...cut.subarray(3 * at, 3 * at + 3));
        return { image, start, count: order.length - start };
      },
    );
    this.triangles = Uint32Array.from(order);
  }

  /** Fills the positions and the normals that are drawn, each [vertex, 3], for a shape of the cloth. */
  shape(cloth: ArrayLike<number>, positions: Float32Array, normals: Float32Array): void {
    positions.set(cloth);
    for (const level of this.levels) {
      vertexNormals(positions, level.triangles, normals.subarray(0, 3 * level.vertexCount));
      curveEdges(level, positions, normals);
    }
    vertexNormals(positions, this.uncut, normals);
    this.fillCopies(positions, 3);
    this.fillCopies(normals, 3);
  }

  /** A value for each drawn vertex, from one for each of the cloth's. */
  spread(values: Float32Array, drawn: Float32Array): Float32Array {
    drawn.set(values);
    for (const { edges, vertexCount } of this.levels) {
      for (let end = 0; end < edges.length; end += 2)
        drawn[vertexCount + end / 2] = (drawn[edges[end]] + drawn[edges[end + 1]]) / 2;
    }
    this.fillCopies(drawn, 1);
    return drawn;
  }

  private fillCopies(values: Float32Array, stride: number): void {
    let to = stride * (this.vertexCount - this.originals.length);
    for (const vertex of this.originals)
      for (let part = 0; part < stride; part++) values[to++] = values[stride * vertex + part];
  }
}
