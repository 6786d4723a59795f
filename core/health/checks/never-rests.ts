import { positionOf, type Vector3 } from '../../linalg/vector3.ts';
import { GRAVITY } from '../../materials/parameters.ts';
import { vertexAreas } from '../../mesh/measure.ts';
import { isMoving, obstaclePose } from '../../scene/obstacles/obstacle.ts';
import type { Check, CheckedFrame } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** Cloth is judged once it has been left alone for so long. The first third is for it to settle. */
const QUIET_SECONDS = 3;
/** m/s. Slower cloth counts as at rest. */
const RESTING_SPEED = 0.05;
/** m in a frame. It is above the rounding of imported frames. */
const STILL = 1e-6;
/** A swing's velocity changes little from frame to frame. A twitch's changes by about its own size. */
const TWITCH_ROUGHNESS = 0.5;
/** Of its kinetic energy: the least that a dying swing loses from one third to the next. */
const LEAST_LOSS = 0.01;

/** Of one frame, or their means over many. Energies are for a unit of the cloth's density. */
interface Motion {
  readonly kinetic: number;
  readonly potential: number;
  /** As `kinetic`, of the change in velocity since the frame before. */
  readonly change: number;
  /** The fastest vertex. */
  readonly peak: { readonly speed: number; readonly frame: number; readonly place: Vector3 };
}

function summarise(motions: readonly Motion[]): Motion {
  const mean = (key: Exclude<keyof Motion, 'peak'>): number =>
    motions.reduce((sum, motion) => sum + motion[key], 0) / motions.length;
  const { peak } = motions.reduce((a, b) => (b.peak.speed > a.peak.speed ? b : a));
  return { kinetic: mean('kinetic'), potential: mean('potential'), change: mean('change'), peak };
}

const isMovingStill = ({ peak }: Motion): boolean => peak.speed > RESTING_SPEED;
const twitches = (motion: Motion): boolean =>
  isMovingStill(motion) && motion.change > TWITCH_ROUGHNESS * motion.kinetic;

/** Cloth that twitches, or that moves on and loses no energy, while nothing drives it. */
export const neverRests: Check = ({ cloth, obeysMaterial }) => {
  const { frameRate, obstacles, wind } = cloth;
  const areas = vertexAreas(cloth.mesh);
  const velocities = new Float64Array(cloth.mesh.positions.length);
  const hasWind = wind?.some((speed) => speed !== 0);
  /** Each frame since the cloth was last driven. */
  let quiet: Motion[] = [];
  let heldCounts = '';
  let found: Finding | undefined;

  function isDriven({ frame, positions, previous, held }: CheckedFrame): boolean {
    const before = heldCounts;
    heldCounts = held.map(({ length }) => length).join();
    const hasMoved = (vertex: number): boolean =>
      [0, 1, 2].some(
        (axis) => Math.abs(positions[3 * vertex + axis] - previous[3 * vertex + axis]) > STILL,
      );
    return (
      before !== heldCounts ||
      held.some((vertices) => vertices.some(hasMoved)) ||
      obstacles.filter(isMoving).some((obstacle) => {
        const last = obstaclePose(obstacle, frame - 1);
        return obstaclePose(obstacle, frame).some((part, at) => Math.abs(part - last[at]) > STILL);
      })
    );
  }

  function measure({ frame, positions, previous }: CheckedFrame): Motion {
    let [kinetic, potential, change, fastest, mostSquare] = [0, 0, 0, 0, 0];
    for (let vertex = 0; vertex < areas.length; vertex++) {
      let square = 0;
      for (let at = 3 * vertex; at < 3 * vertex + 3; at++) {
        const velocity = (positions[at] - previous[at]) * frameRate;
        square += velocity ** 2;
        change += (areas[vertex] * (velocity - velocities[at]) ** 2) / 2;
        velocities[at] = velocity;
      }
      kinetic += (areas[vertex] * square) / 2;
      potential += areas[vertex] * GRAVITY * positions[3 * vertex + 2];
      if (square > mostSquare) [fastest, mostSquare] = [vertex, square];
    }
    const peak = { speed: Math.sqrt(mostSquare), frame, place: positionOf(positions, fastest) };
    return { kinetic, potential, change, peak };
  }

  function judge(): Finding | undefined {
    if (quiet.length < QUIET_SECONDS * frameRate) return undefined;
    const third = Math.floor(quiet.length / 3);
    const [middle, last] = [quiet.slice(-2 * third, -third), quiet.slice(-third)].map(summarise);
    const loss = middle.kinetic + middle.potential - last.kinetic - last.potential;
    // Forces that the scene does not know may drive imported frames.
    const goesOn = obeysMaterial && isMovingStill(last) && loss < LEAST_LOSS * last.kinetic;
    const isTwitch = twitches(middle) && twitches(last);
    if (!isTwitch && !goesOn) return undefined;
    const { speed, frame, place } = last.peak;
    const seconds = ((frame - quiet[0].peak.frame) / frameRate).toFixed(1);
    const remedy = isTwitch
      ? 'Try a smaller tolerance, or the accurate integrator.'
      : 'Give the material damping, or the obstacles friction.';
    const message =
      `The cloth still ${isTwitch ? 'twitches' : 'moves'} at ${speed.toFixed(2)} m/s at ${describePlace(place)}, ` +
      `${seconds} s after anything moved it, and is not coming to rest. ${remedy}`;
    return { kind: 'never-rests', frame, place, message };
  }

  return {
    see(seen) {
      if (found || hasWind) return;
      if (!isDriven(seen)) return void quiet.push(measure(seen));
      found = judge();
      quiet = [];
    },
    findings: () => [found ?? judge() ?? []].flat(),
  };
};
