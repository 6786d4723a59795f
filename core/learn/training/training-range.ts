// The bounds that a model keeps of its training frames.
import { controlGroups } from '../../runtime/control-tracker.ts';
import type { Rig } from '../../runtime/model.ts';
import { CONTROL_MARGIN } from '../../runtime/training-range.ts';

/** The share of the range seen in training that is added on either side of it. */
const LATENT_MARGIN = 0.25;
const ROUNDING = 1e-5;
const UNBOUNDED = 1e30;

function extremes(rows: Iterable<Float32Array>): [least: Float32Array, most: Float32Array] {
  let [least, most]: Float32Array[] = [];
  for (const row of rows) {
    least ??= row.slice();
    most ??= row.slice();
    for (let at = 0; at < row.length; at++) {
      least[at] = Math.min(least[at], row[at]);
      most[at] = Math.max(most[at], row[at]);
    }
  }
  return [least, most];
}

function widened(least: Float32Array, most: Float32Array, margins: Float32Array): Float32Array {
  return Float32Array.of(
    ...least.map((value, at) => value - margins[at]),
    ...most.map((value, at) => value + margins[at]),
  );
}

export function latentBounds(latents: Iterable<Float32Array>): Float32Array {
  const [least, most] = extremes(latents);
  return widened(
    least,
    most,
    most.map((value, at) => LATENT_MARGIN * (value - least[at])),
  );
}

/** A group shares one margin, so that a tremor along an unused direction raises no alarm. */
export function controlBounds(controls: Iterable<Float32Array>, rig: Rig): Float32Array {
  const [least, most] = extremes(controls);
  const margins = new Float32Array(least.length);
  for (const { name, members } of controlGroups(rig)) {
    const range = Math.max(...members.map((at) => most[at] - least[at]));
    const matters = rig.obstacles.length > 0 || (name !== 'heading' && name !== 'position');
    for (const at of members) margins[at] = matters ? CONTROL_MARGIN * range + ROUNDING : UNBOUNDED;
  }
  return widened(least, most, margins);
}
