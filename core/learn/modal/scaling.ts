// The units in which the network sees modes, their speeds and the controls.
import { Matrix } from 'ml-matrix';
import { UNROLL_WIDTH } from '../../kernels/unroll.ts';
import { controlCount, controlGroups } from '../../runtime/control-tracker.ts';
import type { DenseLayer } from '../../runtime/dense-layer.ts';
import { landmarkCount } from '../../runtime/grasp-tracker.ts';
import type { Rig } from '../../runtime/model.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { layerOf } from '../layers/layer-algebra.ts';
import { frameCountOf, type ModalSequence } from './modal-sequence.ts';

/** Weak modes are mostly noise, so they are raised only this part of the way to unit size. */
const WHITENING = 0.5;
/** In metres, and metres a frame. Less is rounding. */
const LEAST_SIZE = 1e-6;
/** The share of a mode's range by which a rollout may overshoot it in training. */
const MARGIN = 0.5;

interface Statistics {
  readonly mean: number;
  readonly deviation: number;
  readonly least: number;
  readonly most: number;
}

/** Of a value in each frame. NaN leaves a frame out. */
function statistics(
  sequences: readonly ModalSequence[],
  valueAt: (sequence: ModalSequence, frame: number) => number,
): Statistics {
  let [count, sum, squares, least, most] = [0, 0, 0, Infinity, -Infinity];
  for (const sequence of sequences) {
    for (let frame = 0; frame < frameCountOf(sequence); frame++) {
      const value = valueAt(sequence, frame);
      if (Number.isNaN(value)) continue;
      count++;
      sum += value;
      squares += value ** 2;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  const mean = sum / Math.max(count, 1);
  const deviation = Math.sqrt(Math.max(squares / Math.max(count, 1) - mean ** 2, 0));
  return { mean, deviation, least, most };
}

function whitening(sizes: readonly number[]): number[] {
  const largest = Math.max(...sizes, LEAST_SIZE);
  return sizes.map((size) => 1 / (largest * Math.max(size / largest, 1e-3) ** WHITENING));
}

/** (controls[control] + weight · controls[partner] − mean) · scale */
interface ControlInput {
  readonly control: number;
  readonly partner: number;
  readonly weight: number;
  readonly mean: number;
  readonly scale: number;
}

/** Controls share one scale within a group, so that a direction never taken is not magnified. */
function controlInputs(rig: Rig, sequences: readonly ModalSequence[]): ControlInput[] {
  const count = controlCount(rig);
  const groups = controlGroups(rig);
  const grips = groups.find(({ name }) => name === 'grip')?.members ?? [];
  const gripOf = rig.grasps.flatMap((grasp, at) => Array(3 * landmarkCount(grasp)).fill(grips[at]));
  const described = (control: number, partner = control, weight = 0): ControlInput & Statistics => {
    const found = statistics(
      sequences,
      ({ controls }, frame) =>
        controls[frame * count + control] + weight * controls[frame * count + partner],
    );
    return { control, partner, weight, scale: 1, ...found };
  };
  // An open grasp's place is given as zero. Its usual place is taken off, so that opening is no jump.
  const whileClosed = (control: number, grip: number): number =>
    statistics(sequences, ({ controls }, frame) =>
      controls[frame * count + grip] ? controls[frame * count + control] : NaN,
    ).mean;
  const isBefore = (at: number): boolean => at % (2 * POSE_SIZE) >= POSE_SIZE;
  const sets = groups.flatMap(({ name, members }) => {
    if (rig.obstacles.length === 0 && (name === 'heading' || name === 'position')) return [];
    if (name === 'arrangement' && grips.length > 0)
      return [members.map((one, at) => described(one, gripOf[at], -whileClosed(one, gripOf[at])))];
    if (name !== 'obstacles') return [members.map((one) => described(one))];
    return [
      members.filter((_, at) => !isBefore(at)).map((one) => described(one)),
      members.filter((_, at) => isBefore(at)).map((one) => described(one, one - POSE_SIZE, -1)),
    ];
  });
  return sets.flatMap((set) => {
    const largest = Math.max(...set.map(({ deviation }) => deviation));
    return largest > LEAST_SIZE ? set.map((input) => ({ ...input, scale: 1 / largest })) : [];
  });
}

export class Scaling {
  readonly modes: number;
  /** The controls' inputs, then one that is 1 on a coarser mesh, then zeros. */
  readonly controlWidth: number;
  /** [mode] each. A mode is (value − centre) · scale, and its speed is its move times `speedScale`. */
  readonly centre: number[];
  readonly scale: number[];
  readonly speedScale: number[];
  /** In those units: the usual size of each mode and then of each speed, and each mode's bounds. */
  readonly sizes: number[];
  readonly least: number[];
  readonly most: number[];
  private readonly inputs: ControlInput[];
  private readonly controlCount: number;

  constructor(rig: Rig, modes: number, sequences: readonly ModalSequence[]) {
    const each = (valueAt: (values: Float32Array, at: number) => number): Statistics[] =>
      Array.from({ length: modes }, (_, mode) =>
        statistics(sequences, (sequence, frame) => valueAt(sequence.modes, frame * modes + mode)),
      );
    const places = each((values, at) => values[at]);
    const moves = each((values, at) => (at < modes ? NaN : values[at] - values[at - modes]));
    this.modes = modes;
    this.centre = places.map(({ mean }) => mean);
    this.scale = whitening(places.map(({ deviation }) => deviation));
    this.speedScale = whitening(moves.map(({ deviation }) => deviation));
    const scales = [...this.scale, ...this.speedScale];
    this.sizes = [...places, ...moves].map(({ deviation }, at) => deviation * scales[at]);
    [this.least, this.most] = [-MARGIN, 1 + MARGIN].map((share) =>
      places.map(
        ({ least, most, mean }, at) => (least + share * (most - least) - mean) * scales[at],
      ),
    );
    this.controlCount = controlCount(rig);
    this.inputs = controlInputs(rig, sequences);
    this.controlWidth = UNROLL_WIDTH * Math.ceil((this.inputs.length + 1) / UNROLL_WIDTH);
  }

  /** Writes a frame's modes, and then their speeds. */
  writeState({ modes }: ModalSequence, frame: number, out: Float32Array): void {
    const [now, before] = [frame, Math.max(frame - 1, 0)].map((one) => one * this.modes);
    for (let mode = 0; mode < this.modes; mode++) {
      out[mode] = (modes[now + mode] - this.centre[mode]) * this.scale[mode];
      out[this.modes + mode] = (modes[now + mode] - modes[before + mode]) * this.speedScale[mode];
    }
  }

  /** Writes the modes of frames `start` up to, not including, `end`. */
  writeModes({ modes }: ModalSequence, start: number, end: number, out: Float32Array): void {
    const { centre, scale, modes: count } = this;
    for (let from = start * count, to = 0; from < end * count;) {
      for (let mode = 0; mode < count; mode++)
        out[to++] = (modes[from++] - centre[mode]) * scale[mode];
    }
  }

  writeControls(sequence: ModalSequence, start: number, end: number, out: Float32Array): void {
    const { inputs, controlWidth, controlCount } = this;
    const { controls, isCoarse } = sequence;
    for (let frame = start, to = 0; frame < end; frame++, to += controlWidth) {
      const from = frame * controlCount;
      for (let at = 0; at < inputs.length; at++) {
        const { control, partner, weight, mean, scale } = inputs[at];
        out[to + at] =
          (controls[from + control] + weight * controls[from + partner] - mean) * scale;
      }
      out[to + inputs.length] = isCoarse ? 1 : 0;
    }
  }

  /** From the runtime's (z₁, z₁ − z₂, controls) to the network's input, on the cloth's own mesh. */
  inputLayer(toModes: DenseLayer): DenseLayer {
    const { modes, inputs } = this;
    const linear = Matrix.from1DArray(modes, modes, toModes.weights);
    const weights = Matrix.zeros(2 * modes + this.controlCount, 2 * modes + this.controlWidth)
      .setSubMatrix(linear.clone().mulRowVector(this.scale), 0, 0)
      .setSubMatrix(linear.clone().mulRowVector(this.speedScale), modes, modes);
    const bias = new Float32Array(weights.columns);
    bias.set(toModes.bias.map((value, mode) => (value - this.centre[mode]) * this.scale[mode]));
    inputs.forEach(({ control, partner, weight, mean, scale }, at) => {
      weights.set(2 * modes + partner, 2 * modes + at, weight * scale);
      weights.set(2 * modes + control, 2 * modes + at, scale);
      bias[2 * modes + at] = -mean * scale;
    });
    return layerOf(weights, bias);
  }
}
