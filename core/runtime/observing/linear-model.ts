// A model's decoder and dynamics to first order, by finite differences, so that any kind will do.
import { matMul, type ProductShape } from '../../kernels/matmul.ts';
import { boundingBox } from '../../mesh/measure.ts';
import { Decoder } from '../decoder.ts';
import { startingState } from '../dynamics/latent-dynamics.ts';
import type { Engine } from '../engine.ts';
import { type FrameConditions, FrameDecoder } from '../frame-decoder.ts';

/** The others move the cloth too little to be seen. */
const MOST_MODES = 32;
/** Of the cloth's size, as M_rms. */
const NUDGE = 1e-3;
/** Of a latent dimension's range: the step that measures how far it moves the cloth. */
const PROBE = 0.01;

/** One rollout in its latest frame. */
export interface RolloutState {
  readonly latent: Float32Array;
  readonly previous: Float32Array;
  readonly controls: Float32Array;
  readonly boundaryCondition: Float32Array;
  readonly conditions: FrameConditions;
}

export interface LinearShape {
  /** [vertex, 3] */
  readonly shape: Float32Array;
  /** [vertex, 3, mode] */
  readonly slopes: Float32Array;
}

function repeated(row: Float32Array, count: number): Float32Array {
  const rows = new Float32Array(count * row.length);
  for (let at = 0; at < rows.length; at += row.length) rows.set(row, at);
  return rows;
}

/** A mode is one of the latent dimensions that move the cloth most, in metres of M_rms. */
export class LinearModel {
  readonly modes: number;
  /** m: the longest side of the cloth at rest. */
  readonly size: number;
  /** [mode]: the width of its range, in metres. The widest comes first. */
  readonly ranges: number[];
  private readonly engine: Engine;
  private readonly decoder: FrameDecoder;
  private readonly dimensions: number[];
  /** [mode]: the change in its latent dimension for each metre. */
  private readonly units: number[];

  constructor(engine: Engine, state: RolloutState) {
    const { model, space } = engine;
    const { latentBounds: bounds } = model.dynamics;
    this.engine = engine;
    this.size = Math.max(...boundingBox(model.mesh.positions).size);
    // Rounding to 8 bits would swamp the differences.
    const exact = new Decoder(space, model.embedding, 'float32');
    this.decoder = new FrameDecoder({ ...model, folds: undefined }, space, exact, false);
    const base = this.decode(state.latent, state);
    const widest = Array.from(state.latent, (value, dimension) => {
      const width = bounds[state.latent.length + dimension] - bounds[dimension];
      const moved = this.decode(state.latent.with(dimension, value + PROBE * width), state);
      const squares = moved.reduce((sum, part, at) => sum + (part - base[at]) ** 2, 0);
      return { dimension, width, range: Math.sqrt(squares / base.length) / PROBE };
    })
      .filter(({ range }) => range > 0)
      .sort((a, b) => b.range - a.range)
      .slice(0, MOST_MODES);
    this.modes = widest.length;
    this.ranges = widest.map(({ range }) => range);
    this.dimensions = widest.map(({ dimension }) => dimension);
    this.units = widest.map(({ width, range }) => width / range);
  }

  /** From [row, latent] to [row, vertex, 3], without folds or contact. */
  decode(latents: Float32Array, { boundaryCondition, conditions }: RolloutState): Float32Array {
    const { model, space } = this.engine;
    const rows = latents.length / model.restLatent.length;
    const shapes = new Float32Array(rows * space.positionSize);
    this.decoder.decode(latents, repeated(boundaryCondition, rows), shapes, () => conditions);
    return shapes;
  }

  /** The latent vector with its modes changed, and kept within the model's range. */
  moved(latent: Float32Array, change: ArrayLike<number>): Float32Array {
    const { latentBounds: bounds } = this.engine.model.dynamics;
    const result = latent.slice();
    this.dimensions.forEach((at, mode) => {
      const wanted = latent[at] + change[mode] * this.units[mode];
      result[at] = Math.min(Math.max(wanted, bounds[at]), bounds[latent.length + at]);
    });
    return result;
  }

  shapeAt(latent: Float32Array, state: RolloutState): LinearShape {
    const { modes } = this;
    const nudge = NUDGE * this.size;
    const latents = repeated(latent, modes + 1);
    this.dimensions.forEach((at, mode) => {
      latents[mode * latent.length + at] += nudge * this.units[mode];
    });
    const shapes = this.decode(latents, state);
    const shape = shapes.slice(-shapes.length / (modes + 1));
    const slopes = new Float32Array(shape.length * modes);
    for (let at = 0, to = 0; at < shape.length; at++) {
      for (let mode = 0; mode < modes; mode++)
        slopes[to++] = (shapes[mode * shape.length + at] - shape[at]) / nudge;
    }
    return { shape, slopes };
  }

  /** [2 · modes, 2 · modes]: what one step does to a change in the modes, and in their last moves. */
  transitionAt({ latent, previous, controls }: RolloutState): Float32Array {
    const { modes, dimensions, units, engine } = this;
    const nudge = NUDGE * this.size;
    const starts = Array.from({ length: 2 * modes + 1 }, (_, column) => {
      const [before, now] = [previous.slice(), latent.slice()];
      const [at, step] = [dimensions[column % modes], nudge * units[column % modes]];
      if (column < modes) now[at] += step;
      if (column < 2 * modes) before[at] += column < modes ? step : -step;
      return startingState(engine.model.dynamics, before, now);
    });
    const [latents, memory] = (['latents', 'memory'] as const).map((key) => {
      const rows = repeated(starts[0][key], starts.length);
      starts.forEach((start, row) => rows.set(start[key], row * start[key].length));
      return rows;
    });
    engine.stepLatents({ latents, memory }, repeated(controls, starts.length));
    const transition = new Float32Array(4 * modes * modes);
    for (let mode = 0; mode < modes; mode++) {
      const unmoved = latents[2 * modes * latent.length + dimensions[mode]];
      for (let column = 0; column < 2 * modes; column++) {
        const change = latents[column * latent.length + dimensions[mode]] - unmoved;
        const slope = change / (nudge * units[mode]);
        transition[2 * modes * mode + column] = slope;
        transition[2 * modes * (modes + mode) + column] = column === mode ? slope - 1 : slope;
      }
    }
    return transition;
  }

  /** Of any two arrays. */
  product(a: ArrayLike<number>, b: ArrayLike<number>, shape: ProductShape): Float32Array {
    const { workspace } = this.engine.space;
    const [left, right] = [a, b].map((values) => workspace.copy(Float32Array, values));
    const inside = matMul(workspace, left, right, shape);
    const result = inside.slice();
    workspace.free(left, right, inside);
    return result;
  }
}
