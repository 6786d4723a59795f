import type { Reconstruction } from '../kernels/placement.ts';
import { positionOf } from '../linalg/vector3.ts';
import { ContactResolver } from '../physics/contact-resolver.ts';
import { type Closed, closedGrasps, perGrip } from '../scene/grasps/grips.ts';
import type { Decoder } from './decoder.ts';
import { createReconstruction, type FeatureSpace } from './feature-space.ts';
import { type Correction, FoldRestorer } from './fold-restorer.ts';
import { ANCHOR_SIZE, type Model } from './model.ts';

/** What else is known of a frame that is to be decoded. */
export interface FrameConditions {
  readonly frame: number;
  readonly closed?: Closed;
  /** [vertex, 3], of which only the closed grasps' vertices count. Absent to leave them free. */
  readonly targets?: ArrayLike<number>;
  /** Absent to leave the folds out. */
  readonly correction?: Correction;
}

/**
 * From the network's state to finished frames: decoded, held by the closed grasps, with their
 * folds, and clear of obstacles.
 */
export class FrameDecoder {
  private readonly model: Model;
  private readonly decoder: Decoder;
  private readonly contact?: ContactResolver;
  private readonly folds?: FoldRestorer;
  private readonly holding: (closed: Closed) => { held: number[]; reconstruction: Reconstruction };

  constructor(model: Model, space: FeatureSpace, decoder: Decoder, resolvesContact: boolean) {
    const { workspace } = space;
    this.model = model;
    this.decoder = decoder;
    if (resolvesContact && model.obstacles.length > 0)
      this.contact = new ContactResolver(model, workspace);
    if (model.folds) this.folds = new FoldRestorer(workspace, model, model.folds);
    this.holding = perGrip(model.grasps, (grasps) => {
      const held = grasps.flatMap((grasp) => grasp.vertices);
      return {
        held,
        reconstruction: createReconstruction(
          workspace,
          model.mesh,
          [model.anchor as number, ...held],
          model.features,
        ),
      };
    });
  }

  /** From [row, state] and each row's boundary condition to [row, vertex, 3]. */
  decode(
    states: Float32Array,
    boundaryConditions: Float32Array,
    positions: Float32Array,
    conditionsOf: (row: number) => FrameConditions,
  ): void {
    const { mesh, anchor, grasps, restLatent } = this.model;
    if (anchor === undefined) this.decoder.decode(states, boundaryConditions, positions);
    if (anchor === undefined && !this.contact && !this.folds) return;
    for (let row = 0; row * restLatent.length < states.length; row++) {
      const { frame, closed, targets, correction } = conditionsOf(row);
      if (anchor === undefined && !this.contact && !correction) continue;
      const framePositions = positions.subarray(
        row * mesh.positions.length,
        (row + 1) * mesh.positions.length,
      );
      const holding = anchor !== undefined && targets === undefined ? grasps.map(() => 0) : closed;
      if (anchor !== undefined)
        this.decodeFree(
          states.subarray(row * restLatent.length, (row + 1) * restLatent.length),
          holding,
          targets ?? [],
          framePositions,
        );
      const resolveContact = (): void =>
        this.contact?.resolve(
          framePositions,
          frame,
          closedGrasps(grasps, holding).flatMap((grasp) => grasp.vertices),
        );
      if (correction && this.folds) this.folds.restore(framePositions, correction, resolveContact);
      else resolveContact();
    }
  }

  /** The state ends with the position of the anchor, which pins the cloth when no grasp does. */
  private decodeFree(
    state: Float32Array,
    closed: Closed,
    targets: ArrayLike<number>,
    positions: Float32Array,
  ): void {
    const { held, reconstruction } = this.holding(closed);
    const origin = state.subarray(-ANCHOR_SIZE);
    const arms = held.flatMap((vertex) =>
      positionOf(targets, vertex).map((part, axis) => part - origin[axis]),
    );
    const boundaryCondition = Float32Array.from([1, 0, ...origin, 0, 0, 0, ...arms]);
    this.decoder.decode(
      state.subarray(0, -ANCHOR_SIZE),
      boundaryCondition,
      positions,
      reconstruction,
    );
  }
}
