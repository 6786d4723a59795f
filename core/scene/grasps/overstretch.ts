import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { HANDLING_TENSION, type MaterialParameters } from '../../materials/parameters.ts';
import { surfaceDistances } from '../../mesh/surface-distance.ts';
import type { Grasp } from '../cloth.ts';
import type { SceneWarning } from '../warnings.ts';
import {
  type GraspTrack,
  type HeldCloth,
  HeldVertices,
  graspCenter,
  posesAt,
} from './grasp-poses.ts';
import { closedAt } from './grips.ts';

/** Woven cloth gives a few percent. Up to this share, no motion is taken for a mistake. */
const SAFE_STRETCH = 0.1;
const MOST_PROBES = 24;
const MOST_PROBES_OF_A_GRASP = 4;

/** The frame at which two grasps pull the cloth between them the most. */
export interface Overstretch {
  readonly grasps: readonly [number, number];
  readonly frame: number;
  /** Beyond the length of that cloth, as a share of it. */
  readonly stretch: number;
}

/** Whether the material gives this much to a gentle pull, even along its stiffer threads, as a knit may. */
export function givesWay(
  { stretch, weftStretch = stretch }: MaterialParameters,
  share: number,
): boolean {
  return share <= SAFE_STRETCH + HANDLING_TENSION / Math.max(stretch, weftStretch);
}

/** A few of a grasp's vertices, far apart: a turn moves its ends the most. */
function outerVertices(positions: Float64Array, grasp: Grasp, count: number): number[] {
  const chosen: number[] = [];
  const points = [graspCenter(positions, grasp)];
  while (chosen.length < Math.min(count, grasp.vertices.length)) {
    const gaps = grasp.vertices.map((vertex) =>
      Math.min(...points.map((point) => length(subtract(positionOf(positions, vertex), point)))),
    );
    const furthest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
    chosen.push(grasp.vertices[furthest]);
    points.push(positionOf(positions, grasp.vertices[furthest]));
  }
  return chosen;
}

/** Tells, without simulating, whether a motion takes grasps further apart than the cloth reaches. */
export class StretchGauge {
  private readonly cloth: HeldCloth;
  private readonly held: HeldVertices;
  /** `slot` is the vertex's place in `held`. */
  private readonly probes: { grasp: number; vertex: number; slot: number }[];
  /** From a probe to each probe along the cloth. Most motions never need these. */
  private readonly reaches = new Map<number, number[]>();

  constructor(cloth: HeldCloth) {
    const each = Math.min(MOST_PROBES_OF_A_GRASP, Math.ceil(MOST_PROBES / cloth.grasps.length));
    this.cloth = cloth;
    this.held = new HeldVertices(cloth);
    this.probes = cloth.grasps.flatMap((given, grasp) =>
      outerVertices(cloth.mesh.positions, given, each).map((vertex) => ({
        grasp,
        vertex,
        slot: this.held.vertices.indexOf(vertex),
      })),
    );
  }

  check(track: GraspTrack): Overstretch | undefined {
    const { probes, held } = this;
    const rest = held.targets(posesAt(track, 0));
    const now = rest.slice();
    const pairs = probes.flatMap((a, from) =>
      probes.flatMap((b, to) => (a.grasp < b.grasp ? [{ a, b, from, to }] : [])),
    );
    const gap = (p: Float64Array, { a, b }: (typeof pairs)[number]): number => {
      const [i, j] = [3 * a.slot, 3 * b.slot];
      return Math.hypot(p[i] - p[j], p[i + 1] - p[j + 1], p[i + 2] - p[j + 2]);
    };
    // The way along the cloth is never shorter than the straight one.
    const surelySafe = pairs.map((pair) => (1 + SAFE_STRETCH) * gap(rest, pair));

    let worst: Overstretch | undefined;
    // Once a grasp has let go, where it holds the cloth again is known only by simulating.
    const hasOpened = new Set<number>();
    for (let frame = 1; frame < track.frameCount && pairs.length > 0; frame++) {
      held.targets(posesAt(track, frame), now);
      Array.from(closedAt(track, frame) ?? []).forEach(
        (isClosed, grasp) => isClosed || hasOpened.add(grasp),
      );
      pairs.forEach((pair, at) => {
        if (hasOpened.has(pair.a.grasp) || hasOpened.has(pair.b.grasp)) return;
        const distance = gap(now, pair);
        if (distance <= surelySafe[at]) return;
        const stretch = distance / this.reachesFrom(pair.from)[pair.to] - 1;
        if (stretch > (worst?.stretch ?? SAFE_STRETCH) + 1e-9) {
          worst = { grasps: [pair.a.grasp, pair.b.grasp], frame, stretch };
        }
      });
    }
    return worst;
  }

  private reachesFrom(probe: number): number[] {
    let reaches = this.reaches.get(probe);
    if (!reaches) {
      const distances = surfaceDistances(this.cloth.mesh, this.probes[probe].vertex);
      reaches = this.probes.map(({ vertex }) => distances[vertex]);
      this.reaches.set(probe, reaches);
    }
    return reaches;
  }
}

export function overstretchWarning(
  { grasps: pair, frame, stretch }: Overstretch,
  grasps: readonly { readonly name: string }[],
): SceneWarning {
  const [a, b] = pair.map((grasp) => grasps[grasp].name);
  const pull = `"${a}" and "${b}" stretch the cloth by ${Math.round(100 * stretch)}%`;
  const message = `${pull} at frame ${frame}. Keep them closer together.`;
  return { kind: 'overstretch', frame, message };
}
