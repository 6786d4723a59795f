// The real swing of real-swing.ts, followed by a model that sees only the upper half of the cloth.
import { median } from '../../core/linalg/median.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import type { Project } from '../../core/project/project.ts';
import type { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { HEM, hemError } from './real-swing.ts';

const UPPER_ROWS = Array.from({ length: 32 }, (_, at) => 32 + at);
const AHEAD_SECONDS = 0.3;

/** Each is [frame, vertex, 3]: what was believed of that frame, at its time or 0.3 s before. */
function follow(project: Project, cloth: LearnedCloth, name: string, watches: boolean) {
  const { track } = project.resolved().sequence(name);
  const { times, vertices, points, noise } = project.resolved().observationsOf(name);
  const lead = Math.round(AHEAD_SECONDS * cloth.frameRate);
  const [now, ahead, aheadWithoutHand, unchanged, unchangedAsSeen] = [0, 1, 2, 3, 4].map(() =>
    Array.from({ length: track.frameCount + lead }, () => [...cloth.startShape]),
  );
  const seenIn = (row: number, vertex: number) =>
    positionOf(points, row * vertices.length + vertices.indexOf(vertex));
  let hemAsSeen = cloth.startShape[1];
  cloth.reset();
  const futures = cloth.batch(2, { folds: false });
  // The first rows show the cloth before the motion began.
  for (
    let frame = 1, row = times.findIndex((time) => time > 0);
    frame < track.frameCount;
    frame++
  ) {
    cloth.step(posesAt(track, frame));
    for (; watches && times[row] * cloth.frameRate <= frame + 0.5; row++) {
      const seen = UPPER_ROWS.flatMap((vertex) => seenIn(row, vertex));
      cloth.observe(seen, { vertices: UPPER_ROWS, noise });
      const hem = HEM.map((vertex) => seenIn(row, vertex)[1]).filter(Number.isFinite);
      if (hem.length > 0) hemAsSeen = median(hem);
    }
    now[frame] = unchanged[frame + lead] = [...cloth.positions];
    unchangedAsSeen[frame + lead].fill(hemAsSeen);
    futures.branchFrom(cloth);
    // The second rollout's hand goes on at its present speed.
    const [before, latest] = [frame - 1, frame].map((at) => posesAt(track, at));
    for (let step = 1; step <= lead; step++) {
      const known = posesAt(track, Math.min(frame + step, track.frameCount - 1));
      futures.advance([...known, ...latest.map((part, at) => part + step * (part - before[at]))]);
    }
    const shapes = [...futures.decode()];
    ahead[frame + lead] = shapes.splice(0, cloth.positions.length);
    aheadWithoutHand[frame + lead] = shapes;
  }
  return { now, ahead, aheadWithoutHand, unchanged, unchangedAsSeen };
}

/** Hem errors in mm. */
export function watchedSwing(project: Project, cloth: LearnedCloth, role: string) {
  const names = project.resolved().sequences.flatMap((one) => (one.role === role ? one.name : []));
  const [blind, watching] = [false, true].map((watches) =>
    names.map((name) => follow(project, cloth, name, watches)),
  );
  const error = (runs: typeof blind, key: keyof ReturnType<typeof follow>) =>
    hemError(project, (name) => runs[names.indexOf(name)][key].flat(), role);
  return {
    blind: error(blind, 'now'),
    watching: error(watching, 'now'),
    ahead: error(watching, 'ahead'),
    aheadWithoutHand: error(watching, 'aheadWithoutHand'),
    unchanged: error(watching, 'unchanged'),
    unchangedAsSeen: error(watching, 'unchangedAsSeen'),
  };
}
