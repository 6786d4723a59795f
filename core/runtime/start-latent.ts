import { positionOf } from '../linalg/vector3.ts';
import type { Start } from '../scene/starts/start.ts';
import { ControlTracker } from './control-tracker.ts';
import { encodeFeatures } from './encoder.ts';
import type { Engine } from './engine.ts';
import { shapeDimensions } from './model.ts';
import { toGraspFrame } from './tracked-motion.ts';

/** The latent vector that training would give this frame. */
export function startLatent({ model, space }: Engine, { shape, poses }: Start): Float32Array {
  const tracker = new ControlTracker(model);
  tracker.reset(poses);
  const anchor = model.anchor === undefined ? [] : positionOf(shape, model.anchor);
  const placement =
    anchor.length > 0 ? Float32Array.of(1, 0, ...anchor) : tracker.boundaryCondition;
  const features = space.featuresOf(toGraspFrame(shape, placement, 1));
  const dimensions = shapeDimensions(model, model.restLatent.length);
  return Float32Array.of(
    ...encodeFeatures(space, model.embedding, dimensions, features),
    ...anchor,
  );
}
