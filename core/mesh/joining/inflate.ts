import { DisjointSets } from '../disjoint-sets.ts';
import { triangleAreas } from '../measure.ts';
import { Draft } from '../repair/draft.ts';
import { unifyWinding } from '../repair/winding.ts';
import { boundarySides, nextCorner, vertexNeighbours } from '../topology.ts';
import { type TriangleMesh, vertexCount } from '../triangle-mesh.ts';
import { relax, type Springs } from './springs.ts';

/** The radius of a typical sleeve or leg, over the square root of its garment's area. */
const TUBE_RADIUS = 0.1;
/**
 * `swelling` is about the share by which the pressure stretches a sleeve. `smoothing` is the stiffness
 * in bending over that of an edge, and is unstable above 2. Both give way to the edges in the end.
 */
const STAGES = [
  { swelling: 0.3, smoothing: 2 },
  { swelling: 0.05, smoothing: 2 },
  { swelling: 0.01, smoothing: 0.5 },
  { swelling: 0.002, smoothing: 0.05 },
];
/** Swellings that come first in a slow inflation. They give a twisted tube time to turn straight. */
const UNTWISTING = [0.3, 0.3, 0.3, 0.3, 0.3, 0.1, 0.1];
const STEPS = 200;

/** The loads that blow a surface up and smooth it. */
class Balloon {
  private readonly triangles: Uint32Array;
  private readonly graph: { starts: Int32Array; neighbours: Int32Array };
  /** The vertices around each opening. */
  private readonly rims: number[][];
  /** For each open side, its two ends and the first vertex of its rim. */
  private readonly rimSides: number[][];
  private readonly innerVertices: number[];
  /** [vertex, 3]: twice the sum of the vector areas of each vertex's triangles. */
  private readonly normals: Float64Array;
  private readonly restArea: number;
  private area = 0;
  /** 1 if the normals point out, and −1 if they point in. */
  private readonly outwards: number;

  constructor(mesh: TriangleMesh, restArea: number) {
    const draft = new Draft(mesh);
    unifyWinding(draft);
    const triangles = (this.triangles = Uint32Array.from(draft.faces.flat()));
    const sides = boundarySides(triangles).map((side) => [
      triangles[side],
      triangles[nextCorner(side)],
    ]);
    const loops = new DisjointSets(vertexCount(mesh));
    for (const [a, b] of sides) loops.join(a, b);
    const open = new Set(sides.flat());
    this.rims = [...Map.groupBy(open, (vertex) => loops.find(vertex)).values()];
    this.rimSides = sides.map(([a, b]) => [a, b, loops.find(a)]);
    this.innerVertices = [...Array(vertexCount(mesh)).keys()].filter((vertex) => !open.has(vertex));
    this.graph = vertexNeighbours(mesh);
    this.restArea = restArea;
    this.normals = new Float64Array(mesh.positions.length);
    this.updateNormals(mesh.positions);
    this.outwards =
      this.normals.reduce((sum, part, at) => sum + part * mesh.positions[at], 0) < 0 ? -1 : 1;
  }

  addLoad(
    at: Float64Array,
    pulls: Float64Array,
    { swelling, smoothing }: (typeof STAGES)[number],
  ): void {
    const { normals, restArea } = this;
    this.updateNormals(at);
    // The whole force does not grow with the swelling area, or it could run away.
    const pressure =
      (this.outwards * swelling * normals.length) /
      (18 * this.area * TUBE_RADIUS * Math.sqrt(restArea));
    for (let part = 0; part < pulls.length; part++) pulls[part] += pressure * normals[part];
    this.addBending((smoothing * normals.length) / (3 * restArea), at, pulls);
  }

  /** Each opening has a lid, which its rim carries. Otherwise the pressure would drive tubes like rockets. */
  private updateNormals(at: Float64Array): void {
    const { triangles, normals } = this;
    const normal = [0, 0, 0];
    const measure = (a: number, b: number, c: number): void => {
      for (let x = 0, y = 1, z = 2; x < 3; x++, y = z, z = (z + 1) % 3) {
        normal[x] =
          (at[b + y] - at[a + y]) * (at[c + z] - at[a + z]) -
          (at[b + z] - at[a + z]) * (at[c + y] - at[a + y]);
      }
    };
    normals.fill(0);
    for (const [a, b, first] of this.rimSides) {
      measure(3 * b, 3 * a, 3 * first);
      for (let axis = 0; axis < 3; axis++) normals[3 * a + axis] += 3 * normal[axis];
    }
    for (const rim of this.rims) {
      for (let axis = 0; axis < 3; axis++) {
        const mean = rim.reduce((sum, vertex) => sum + normals[3 * vertex + axis], 0) / rim.length;
        for (const vertex of rim) normals[3 * vertex + axis] = mean;
      }
    }
    this.area = 0;
    for (let first = 0; first < triangles.length; first += 3) {
      measure(3 * triangles[first], 3 * triangles[first + 1], 3 * triangles[first + 2]);
      this.area +=
        Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) / 2;
      for (let corner = first; corner < first + 3; corner++)
        for (let axis = 0; axis < 3; axis++) normals[3 * triangles[corner] + axis] += normal[axis];
    }
  }

  /** Draws each inner vertex and its neighbours into one plane: thin-plate fairing with the umbrella operator. */
  private addBending(gain: number, at: Float64Array, pulls: Float64Array): void {
    const { normals } = this;
    const { starts, neighbours } = this.graph;
    for (const vertex of this.innerVertices) {
      const degree = starts[vertex + 1] - starts[vertex];
      let depth = 0;
      let size = 0;
      for (let axis = 0, own = 3 * vertex; axis < 3; axis++, own++) {
        size += normals[own] * normals[own];
        for (let link = starts[vertex]; link < starts[vertex + 1]; link++)
          depth += normals[own] * (at[3 * neighbours[link] + axis] - at[own]);
      }
      for (let axis = 0, own = 3 * vertex; axis < 3 && size > 0; axis++, own++) {
        const pull = (gain * depth * normals[own]) / (size * degree);
        pulls[own] += pull;
        for (let link = starts[vertex]; link < starts[vertex + 1]; link++)
          pulls[3 * neighbours[link] + axis] -= pull / degree;
      }
    }
  }
}

/** The mesh blown up from where it is, until its edges have their lengths. `panels` has its true area. */
export function inflate(
  mesh: TriangleMesh,
  edges: Springs,
  panels: TriangleMesh,
  isSlow: boolean,
): Float64Array {
  const positions = mesh.positions.slice();
  const balloon = new Balloon(
    mesh,
    triangleAreas(panels).reduce((sum, area) => sum + area),
  );
  const first = isSlow ? UNTWISTING.map((swelling) => ({ ...STAGES[0], swelling })) : [];
  for (const stage of [...first, ...STAGES])
    relax(positions, [edges], STEPS, (at, pulls) => balloon.addLoad(at, pulls, stage));
  return positions;
}
