// Corrects a rollout from what is seen of the real cloth. docs/reference/observe.md has the method.
import { median } from '../../linalg/median.ts';
import { length } from '../../linalg/vector3.ts';
import type { Engine } from '../engine.ts';
import { LinearModel, type RolloutState } from './linear-model.ts';
import { measure } from './measurements.ts';
import { NearestSurface } from './nearest-surface.ts';
import { type Observation, sampleOf } from './observation.ts';
import { type Fit, ShapeFit } from './shape-fit.ts';
import { BLIND_SPREAD, Uncertainty } from './uncertainty.ts';

/** A shape explains an observation if half the points are within this much of the cloth's size, and of the noise. */
const EXPLAINED = { shareOfSize: 0.02, noises: 2 };
/** So many points rank the known shapes. So many of the best are refined, each so many times. */
const SEARCH = { points: 60, shapes: 3, rounds: 3 };
/** In standard deviations. Beyond it, the model has lost the cloth. */
const MOST_SURPRISE = 4;
/** A blind model's error takes about so long to grow. */
const STRAYING_SECONDS = 1;

export interface ObservationReport {
  /** The points that were not missing. Of a larger cloud, 500 are used. */
  readonly seen: number;
  /** Those of them that were left out. */
  readonly outliers: number;
  /** m: the median distance of the points from the nearest shape that was found. 0 if none was seen. */
  readonly distance: number;
  /** False if that is too far for any shape that the model knows. The cloth is then left as it was. */
  readonly isKnown: boolean;
}

export interface ObserverUpdate {
  readonly report: ObservationReport;
  /** Absent where the cloth stays as it is. */
  readonly state?: Pick<RolloutState, 'latent' | 'previous'>;
}

interface Estimate {
  readonly latent: Float32Array;
  readonly previous: Float32Array;
  readonly fit: Fit;
  /** [point]: each one's distance from its shape. */
  readonly distances: Float64Array;
  /** As it was before the fit. */
  readonly uncertainty: Uncertainty;
}

export class Observer {
  private readonly engine: Engine;
  private readonly model: LinearModel;
  private readonly shapeFit: ShapeFit;
  private nearestSurface?: NearestSurface;
  /** As of `frame`. Absent until the first observation since a reset. */
  private uncertainty?: Uncertainty;
  private frame: number = 0;

  constructor(engine: Engine, state: RolloutState) {
    this.engine = engine;
    this.model = new LinearModel(engine, state);
    this.shapeFit = new ShapeFit(this.model, this.surface);
  }

  reset(): void {
    this.uncertainty = undefined;
  }

  /** Follows the cloth from where the model has it. If it is not there, looks among all the known shapes. */
  follow(observation: Observation, state: RolloutState): ObserverUpdate {
    const { frame } = state.conditions;
    if (frame > this.frame) this.uncertainty?.advance(frame - this.frame, state);
    this.frame = frame;
    const straying = Math.min(frame / (STRAYING_SECONDS * this.engine.model.frameRate), 1);
    const uncertainty = this.uncertainty ?? this.fresh(BLIND_SPREAD * Math.max(straying, 0.1));
    const near = this.refined(observation, state, state, uncertainty);
    const isExplained = this.explains(near, observation);
    // A search would bend the cloth to fit a few stray markers.
    if (near.fit.surprise <= MOST_SURPRISE && (isExplained || observation.vertices))
      return this.adopt(near, observation, state);
    const found = this.search(observation, state);
    // The search loses the cloth's speed, so it must be clearly better.
    const isBetter = !isExplained || misfitOf(found.distances) < misfitOf(near.distances) / 2;
    return this.adopt(isBetter ? found : near, observation, state);
  }

  /** The known shape that is nearest to the observation, still. */
  start(observation: Observation, state: RolloutState): ObserverUpdate {
    return this.adopt(this.search(observation, state), observation, state);
  }

  private readonly surface = (): NearestSurface =>
    (this.nearestSurface ??= new NearestSurface(this.engine.model.mesh));

  private fresh(spread: number): Uncertainty {
    return new Uncertainty(this.model, this.engine.model.frameRate, spread);
  }

  private explains({ distances }: Estimate, { noise }: Observation): boolean {
    const most = EXPLAINED.shareOfSize * this.model.size + EXPLAINED.noises * length(noise);
    return median(distances) <= most;
  }

  private refined(
    observation: Observation,
    from: Pick<RolloutState, 'latent' | 'previous'>,
    state: RolloutState,
    uncertainty: Uncertainty,
  ): Estimate {
    const { model } = this;
    const linear = model.shapeAt(from.latent, state);
    const fit = this.shapeFit.fit(observation, linear, uncertainty);
    const before = fit.change.map((part, mode) => part - fit.change[model.modes + mode]);
    const latent = model.moved(from.latent, fit.change);
    // The linear shape knows nothing of the model's range.
    const distances = this.distancesOf(observation, model.decode(latent, state), fit.matches);
    const previous = model.moved(from.previous, before);
    return { latent, previous, fit, distances, uncertainty };
  }

  private distancesOf(
    observation: Observation,
    shape: Float32Array,
    matches?: Int32Array,
  ): Float64Array {
    return measure(observation, { shape, slopes: new Float32Array() }, this.surface, matches)
      .distances;
  }

  private search(observation: Observation, state: RolloutState): Estimate {
    const { knownShapes, restLatent } = this.engine.model;
    const { length: size } = restLatent;
    const centres = Array.from(knownShapes?.radii ?? [], (_, ball) =>
      (knownShapes?.centres as Float32Array).subarray(ball * size, (ball + 1) * size),
    );
    const sample = sampleOf(observation, SEARCH.points);
    // An autoencoder's zero vector is its mean shape.
    return [state.latent, restLatent, new Float32Array(size), ...centres]
      .map((latent) => {
        const distances = this.distancesOf(sample, this.model.decode(latent, state));
        return { latent, misfit: misfitOf(distances) };
      })
      .sort((a, b) => a.misfit - b.misfit)
      .slice(0, SEARCH.shapes)
      .map(({ latent }) => {
        const refine = (from: Float32Array): Estimate =>
          this.refined(
            observation,
            { latent: from, previous: from },
            state,
            this.fresh(BLIND_SPREAD),
          );
        let estimate = refine(latent);
        for (let round = 1; round < SEARCH.rounds; round++) estimate = refine(estimate.latent);
        return estimate;
      })
      .reduce((best, one) => (misfitOf(one.distances) < misfitOf(best.distances) ? one : best));
  }

  private adopt(estimate: Estimate, observation: Observation, state: RolloutState): ObserverUpdate {
    const { fit, distances, uncertainty, latent, previous } = estimate;
    const report = {
      seen: distances.length,
      outliers: fit.outliers,
      distance: median(distances),
      isKnown: this.explains(estimate, observation),
    };
    if (!report.isKnown) return { report };
    uncertainty.narrow(fit.equations);
    this.uncertainty = uncertainty;
    this.frame = state.conditions.frame;
    return { report, state: { latent, previous } };
  }
}

/** The mean distance, without the worst quarter. */
function misfitOf(distances: Float64Array): number {
  const kept = distances.toSorted().subarray(0, Math.ceil(0.75 * distances.length));
  return kept.reduce((sum, distance) => sum + distance, 0) / kept.length;
}
