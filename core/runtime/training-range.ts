// Whether a rollout has left all that its model was trained on.
import { type ControlGroup, controlGroups } from './control-tracker.ts';
import type { KnownShapes, Model } from './model.ts';

/** A model's `controlBounds` lie beyond what training saw by this share of a group's widest range. */
export const CONTROL_MARGIN = 0.1;

/** A group of controls, or the shape of the cloth itself. */
export type RangeGroup = ControlGroup | 'shape';

/** About the M_rms, in metres, between a shape and the centre of this ball. */
export function distanceFromCentre(
  { scales, centres }: Omit<KnownShapes, 'radii'>,
  ball: number,
  latent: Float32Array,
): number {
  let squared = 0;
  for (let at = 0; at < scales.length; at++)
    squared += ((latent[at] - centres[ball * scales.length + at]) * scales[at]) ** 2;
  return Math.sqrt(squared);
}

function isKnownShape({ knownShapes, dynamics }: Model, latent: Float32Array): boolean {
  const bounds = dynamics.latentBounds;
  // A step is clamped to the bounds, which lie well outside the training frames.
  const isClamped = (value: number, at: number): boolean =>
    bounds[at] < bounds[latent.length + at] &&
    (value <= bounds[at] || value >= bounds[latent.length + at]);
  if (!knownShapes) return !latent.some(isClamped);
  return knownShapes.radii.some(
    (radius, ball) => distanceFromCentre(knownShapes, ball, latent) <= radius,
  );
}

export function groupsOutOfRange(
  model: Model,
  controls: Float32Array,
  latent: Float32Array,
): RangeGroup[] {
  const bounds = model.dynamics.controlBounds;
  const isOutside = (at: number): boolean =>
    controls[at] < bounds[at] || controls[at] > bounds[controls.length + at];
  const groups: RangeGroup[] = controlGroups(model)
    .filter(({ members }) => members.some(isOutside))
    .map(({ name }) => name);
  return isKnownShape(model, latent) ? groups : [...groups, 'shape'];
}
