import { ClothEnergy, framesMinimiseEnergy } from '../physics/cloth-energy.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { GraspTrack } from '../scene/grasps/grasp-poses.ts';
import { type Closed, closedAt, perGrip } from '../scene/grasps/grips.ts';
import { type Frames, rmsMillimetres, sumOfSquaredErrors } from './rms.ts';
import { Sted } from './sted.ts';

export interface Scores {
  /** M_rms, mm. */
  readonly rms: number;
  /** M_STED. */
  readonly sted: number;
  /** M_phys, N²: the mean of ‖∂L_phys/∂p‖² over the free vertices. Null for an unknown material. */
  readonly phys: number | null;
}

/** The three metrics of Tan et al., over any number of clips of consecutive frames. */
export class Scorecard {
  private readonly frameSize: number;
  private readonly energyFor?: (closed: Closed) => ClothEnergy;
  private readonly isReferenceBalanced: boolean;
  private readonly sted: Sted;
  private readonly errors = { sum: 0, count: 0 };
  private readonly forces = { sum: 0, count: 0 };

  constructor(cloth: Cloth, knowsMaterial: boolean = true) {
    this.frameSize = cloth.mesh.positions.length;
    if (knowsMaterial)
      this.energyFor = perGrip(cloth.grasps, (grasps) => new ClothEnergy({ ...cloth, grasps }));
    this.isReferenceBalanced = framesMinimiseEnergy(
      cloth,
      cloth.obstacles.map(({ shape }) => shape),
    );
    this.sted = new Sted(cloth.mesh);
  }

  get scores(): Scores {
    return {
      rms: rmsMillimetres(this.errors.sum, this.errors.count),
      sted: this.sted.value,
      phys: this.energyFor ? this.forces.sum / this.forces.count : null,
    };
  }

  /** The model was handed the first `given` frames, so they serve only as history for M_phys. */
  add(
    learned: Frames,
    reference: Frames,
    given: number = 0,
    within?: { track: GraspTrack; start: number },
  ): void {
    const { frameSize } = this;
    const [scored, truth] = [learned, reference].map((clip) => clip.subarray(given * frameSize));
    this.errors.sum += sumOfSquaredErrors(scored, truth);
    this.errors.count += scored.length;
    this.sted.add(scored, truth);
    const upTo = (clip: Frames, at: number): [Frames, Frames, Frames] =>
      [2, 1, 0].map((back) =>
        clip.subarray((at - back) * frameSize, (at - back + 1) * frameSize),
      ) as [Frames, Frames, Frames];
    for (let at = 2; this.energyFor && at < learned.length / frameSize; at++) {
      const energy = this.energyFor(within && closedAt(within.track, within.start + at));
      energy.setFrame((within?.start ?? 0) + at);
      const residual = energy.residual(...upTo(learned, at));
      if (this.isReferenceBalanced) this.forces.sum += residual ** 2;
      else {
        const forces = energy.gradient.slice();
        energy.evaluate(...upTo(reference, at));
        this.forces.sum += sumOfSquaredErrors(forces, energy.gradient);
      }
      this.forces.count++;
    }
  }
}
