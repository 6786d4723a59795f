// Truncated backpropagation through time. Most rollouts go on from where the last step left them,
// errors and all, so that the network learns from states as far off as those of a whole sequence.
import { UNROLL_BLOCK } from '../../kernels/unroll.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { Random } from '../../linalg/random.ts';
import type { TrainingSettings } from '../settings.ts';
import type { SavedArrays } from '../training/saved-arrays.ts';
import { frameCountOf, type ModalSequence, totalFrames } from './modal-sequence.ts';
import { Muon } from './muon.ts';
import type { ModalNetwork } from './network.ts';

/** The unroll grows from this many frames, over this share of all the steps. */
const FIRST_UNROLL = 6;
const GROWING_SHARE = 0.2;
/** Of new rollouts: every use of the model passes through a sequence's opening. */
const FROM_THE_START = 0.15;
/** Where there are frames of a coarser mesh, the cloth's own still get this share of the rollouts. */
const LEAST_FINE_SHARE = 0.35;
/** Errors well below this multiple of the usual one count by their square, and others by their size. */
const SOFTNESS = 6;
const USUAL_DECAY = 0.95;
/** Cloth that still lies as it started, to within this many metres, counts so many times in the loss. */
const UNTOUCHED = { distance: 0.001, weight: 10 };
const STREAM = 11;

export class ModalTrainer {
  private readonly network: ModalNetwork;
  private readonly settings: TrainingSettings;
  private readonly optimiser: Muon;
  private readonly gradient: Float32Array;
  private readonly rows: number;
  /** [row, 2]: each rollout's sequence, or −1 for none yet, and its frame. */
  private readonly places: Float64Array;
  private readonly states: Float32Array;
  /** The running mean of the batches' distances from their targets. */
  private readonly usual: Float64Array;
  private sequences: readonly ModalSequence[] = [];
  /** The running sum of the sequences' chances. */
  private chances: number[] = [];

  constructor(
    workspace: Workspace,
    state: SavedArrays,
    network: ModalNetwork,
    settings: TrainingSettings,
  ) {
    const { parameters } = network.kernel;
    const rows = UNROLL_BLOCK * Math.ceil(settings.rollouts / UNROLL_BLOCK);
    this.network = network;
    this.settings = settings;
    this.rows = rows;
    state.adopt('parameters', parameters);
    this.optimiser = new Muon(workspace, state, network.slots, parameters);
    this.gradient = workspace.zeros(Float32Array, parameters.length);
    this.places = state.array('rollouts.places', () => new Float64Array(2 * rows).fill(-1));
    this.usual = state.array('rollouts.usual', () => Float64Array.of(0.01));
    const stateSize = 2 * network.scaling.modes;
    this.states = state.array('rollouts.states', () => new Float32Array(rows * stateSize));
  }

  /** The list may only grow at its end, since rollouts remember their place in it. */
  trainOn(sequences: readonly ModalSequence[]): void {
    const [fine, coarse] = [false, true].map((kind) =>
      totalFrames(sequences.filter(({ isCoarse }) => isCoarse === kind)),
    );
    const coarseWeight = Math.min(1, (fine * (1 / LEAST_FINE_SHARE - 1)) / Math.max(coarse, 1));
    let total = 0;
    this.sequences = sequences;
    this.chances = sequences.map(
      (one) => (total += frameCountOf(one) * (one.isCoarse ? coarseWeight : 1)),
    );
  }

  /** `step` counts from 0. Returns the mean distance of the batch's frames from their targets, in metres. */
  step(step: number, rate: number): number {
    const { network, settings, places, sequences } = this;
    const { kernel } = network;
    const random = Random.forStream(settings.seed, STREAM, step);
    const grown = Math.min(1, step / (GROWING_SHARE * settings['steps.dynamics']));
    const first = Math.min(FIRST_UNROLL, settings.unroll);
    const frames = Math.round(first * (settings.unroll / first) ** grown);
    const batch = kernel.createBatch(this.rows, frames);
    let count = 0;
    for (let row = 0; row < this.rows; row++) {
      const current: ModalSequence | undefined = sequences[places[2 * row]];
      const hasMore = current && places[2 * row + 1] + frames / 2 < frameCountOf(current);
      if (!hasMore || random.uniform() >= settings.carry) this.restart(row, frames, random);
      const [sequence, frame] = [sequences[places[2 * row]], places[2 * row + 1]];
      const followed = network.follow(batch, row, sequence, frame);
      for (let at = 0; at < followed; at++)
        batch.weights[row * frames + at] = this.weightOf(sequence, frame + 1 + at);
      count += followed;
      places[2 * row + 1] += frames;
    }
    batch.states.set(this.states);
    kernel.differentiate(batch, SOFTNESS * this.usual[0], this.gradient);
    this.states.set(batch.states);
    this.optimiser.apply(this.gradient, step + 1, rate, settings.decay);
    const sum = batch.errors.reduce(
      (all, one, at) => all + Math.sign(batch.weights[at]) * Math.sqrt(one),
      0,
    );
    kernel.freeBatch(batch);
    this.usual[0] = USUAL_DECAY * this.usual[0] + (1 - USUAL_DECAY) * (sum / count);
    return sum / count;
  }

  /** A small error matters most where nothing should move at all. */
  private weightOf({ modes }: ModalSequence, frame: number): number {
    const count = this.network.scaling.modes;
    let left = UNTOUCHED.distance ** 2;
    for (let at = frame * count; left > 0 && at < (frame + 1) * count; at++) left -= modes[at] ** 2;
    return left > 0 ? UNTOUCHED.weight : 1;
  }

  /** From a reference frame, moved off it by noise as in Sanchez-Gonzalez et al. (2020). */
  private restart(row: number, frames: number, random: Random): void {
    const { scaling } = this.network;
    const chance = random.uniform() * this.chances[this.chances.length - 1];
    const index = this.chances.findIndex((sum) => sum > chance);
    const sequence = this.sequences[index];
    const starts = Math.max(1, frameCountOf(sequence) - sequence.first - Math.ceil(frames / 2));
    const isOpening = random.uniform() < (FROM_THE_START * frames) / this.settings.unroll;
    const frame = sequence.first + (isOpening ? 0 : random.integer(starts));
    const state = this.states.subarray(row * scaling.sizes.length);
    const noise = 2 * this.settings.noise * random.uniform();
    this.places.set([index, frame], 2 * row);
    scaling.writeState(sequence, frame, state);
    scaling.sizes.forEach((size, at) => (state[at] += noise * size * random.normal()));
  }
}
