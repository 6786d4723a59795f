import { EnergyKernel, type EnergyTerm } from '../kernels/energy.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { Cloth } from '../scene/cloth.ts';
import { Contacts } from './contact.ts';

export const RESOLVING = {
  /** In a corner, a push out of one obstacle may be a push into another. */
  passesBeforeLifting: 4,
  mostPasses: 40,
  /** m: a vertex that a pass moves less than this has found its place. */
  settled: 1e-4,
  firstLift: 0.002,
  liftGrowth: 1.5,
} as const;

/** Contact without a solve: moves each vertex that is too near an obstacle straight out of it. */
export class ContactResolver {
  private readonly contacts: Contacts;
  private readonly kernel: EnergyKernel;
  private readonly shape: Float64Array;
  private readonly before: Float64Array;

  constructor(
    cloth: Pick<Cloth, 'mesh' | 'obstacles' | 'thickness' | 'frameRate'>,
    workspace: Workspace,
  ) {
    const count = vertexCount(cloth.mesh);
    this.contacts = new Contacts(cloth, new Float64Array(count), 'soft');
    this.kernel = new EnergyKernel(workspace, count, this.contacts.terms, []);
    [this.shape, this.before] = [0, 1].map(() => workspace.reserve(Float64Array, 3 * count));
  }

  /** Changes one frame's positions in place, but for the `held` vertices. */
  resolve(positions: Float32Array, frame: number, held: readonly number[]): void {
    const { shape, kernel, contacts } = this;
    contacts.place(kernel, frame);
    shape.set(positions);
    for (let pass = 0, lift: number = RESOLVING.firstLift; pass < RESOLVING.mostPasses; pass++) {
      const pushed = contacts.terms.flatMap((term) => this.pushOutOf(term));
      if (pushed.length === 0 || contacts.terms.length === 1) break;
      if (pass < RESOLVING.passesBeforeLifting) continue;
      // Between a box and the floor under it there is no room, and the way out is higher up.
      for (const vertex of new Set(pushed)) shape[3 * vertex + 2] += lift;
      lift *= RESOLVING.liftGrowth;
    }
    for (const vertex of held)
      shape.set(positions.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
    positions.set(shape);
  }

  /** Returns the vertices that it had to move. */
  private pushOutOf(obstacle: EnergyTerm): number[] {
    const { shape, before } = this;
    before.set(shape);
    this.kernel.confine(shape, { from: before, isFromFrameBefore: false, slack: 0, growth: 0 }, [
      obstacle,
    ]);
    const pushed: number[] = [];
    for (let at = 0; at < shape.length; at++) {
      if (Math.abs(shape[at] - before[at]) > RESOLVING.settled) pushed.push(Math.floor(at / 3));
    }
    return pushed;
  }
}
