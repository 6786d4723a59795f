// Backpropagation through time for a network that gives each mode's change of speed. A task is a
// block of rollouts. Every width is a multiple of 8, and every number an f32.
import { siluBackwardRun, siluRun } from './elementwise';
import { matMulBlock, matMulScratchSize } from './matmul';
import { multiplyTile, pack } from './matmul-tiles';
import { accumulate, add, clearVectors, fma, mul, splat, sub, sumLanes } from './simd';

const ROWS = 16;
/** In units of the usual speed. It keeps a rollout of an untrained network finite. */
const FASTEST: f32 = 100;

@unmanaged
class Layer {
  inputs: i32;
  outputs: i32;
  /** The byte offset, among the parameters, of its weights [inputs, outputs]. Its biases follow. */
  offset: usize;
  /** The weights in panels, and their transpose. */
  packed: usize;
  packedTranspose: usize;
  /** The columns, summed over the layers before, of each row of the tape. */
  tapeColumn: i32;
}

@unmanaged
class Network {
  modes: i32;
  controls: i32;
  /** The last layer is the linear one, which takes the first's input and adds to the output. */
  layerCount: i32;
  layers: usize;
  parameters: usize;
  parameterCount: i32;
  tapeWidth: i32;
  widest: i32;
  /** [4, modes]: a mode's move for each unit of speed, its squared weight in the loss, its least and most. */
  constants: usize;
}

// @inline
function layerOf(network: Network, at: i32): Layer {
  return changetype<Layer>(network.layers + at * offsetof<Layer>());
}

export function packLayers(description: usize): void {
  const network = changetype<Network>(description);
  for (let at = 0; at < network.layerCount; at++) {
    const layer = layerOf(network, at);
    const weights = network.parameters + layer.offset;
    const inputs = layer.inputs;
    const outputs = layer.outputs;
    pack(weights, 4, 4 * outputs, outputs, inputs, outputs >> 2, layer.packed);
    pack(weights, 4 * outputs, 4, inputs, outputs, inputs >> 2, layer.packedTranspose);
  }
}

/** out[ROWS, columns] = x[ROWS, depth] · packed, or that added to `out`. */
function multiply(
  x: usize,
  depth: i32,
  packed: usize,
  columns: i32,
  out: usize,
  adding: bool,
  panels: usize,
): void {
  pack(x, 4 * depth, 4, ROWS, depth, ROWS >> 2, panels);
  for (let column = 0; column < columns; column += 8) {
    for (let row = 0; row < ROWS; row += 4) {
      const tile = out + 4 * (row * columns + column);
      const panel = packed + 4 * depth * column;
      multiplyTile(panels + 4 * depth * row, panel, depth, tile, 4 * columns, adding);
    }
  }
}

/** Where a layer's inputs are kept, as [frame, row, inputs]. Its outputs follow, likewise. */
// @inline
function inputsOf(layer: Layer, tape: usize, frames: i32, frame: i32): usize {
  return tape + 4 * ROWS * (frames * layer.tapeColumn + frame * layer.inputs);
}

// @inline
function outputsOf(layer: Layer, tape: usize, frames: i32, frame: i32): usize {
  return tape + 4 * ROWS * (frames * (layer.tapeColumn + layer.inputs) + frame * layer.outputs);
}

function forward(network: Network, tape: usize, frames: i32, frame: i32, panels: usize): usize {
  const last = network.layerCount - 2;
  let outputs: usize = 0;
  for (let at = 0; at <= last; at++) {
    const layer = layerOf(network, at);
    const inputs = inputsOf(layer, tape, frames, frame);
    if (at > 0) siluRun(outputs, inputs, ROWS * layer.inputs, ROWS * layer.inputs, 0);
    outputs = outputsOf(layer, tape, frames, frame);
    const bias = network.parameters + layer.offset + 4 * layer.inputs * layer.outputs;
    for (let row = 0, to = outputs; row < ROWS; row++)
      for (let part = 0; part < layer.outputs; part += 4, to += 16)
        v128.store(to, v128.load(bias + 4 * part));
    multiply(inputs, layer.inputs, layer.packed, layer.outputs, outputs, true, panels);
  }
  const linear = layerOf(network, last + 1);
  const inputs = inputsOf(layerOf(network, 0), tape, frames, frame);
  multiply(inputs, linear.inputs, linear.packed, linear.outputs, outputs, true, panels);
  return outputs;
}

/** Turns each layer's outputs on the tape into their gradient, and writes that of the state. */
function backward(
  network: Network,
  tape: usize,
  frames: i32,
  frame: i32,
  work: usize,
  panels: usize,
): void {
  const last = network.layerCount - 2;
  for (let at = last; at > 0; at--) {
    const layer = layerOf(network, at);
    const upstream = outputsOf(layer, tape, frames, frame);
    multiply(upstream, layer.outputs, layer.packedTranspose, layer.inputs, work, false, panels);
    const before = outputsOf(layerOf(network, at - 1), tape, frames, frame);
    siluBackwardRun(before, work, before, ROWS * layer.inputs, ROWS * layer.inputs, 0);
  }
  for (let side = 0; side < 2; side++) {
    const layer = layerOf(network, side * (last + 1));
    const upstream = outputsOf(layerOf(network, side * last), tape, frames, frame);
    const columns = 2 * network.modes;
    multiply(upstream, layer.outputs, layer.packedTranspose, columns, work, side > 0, panels);
  }
}

/** The linear layer has no bias of its own, and its gradient there stays zero. */
function sumGradients(network: Network, tape: usize, frames: i32, to: usize, work: usize): void {
  for (let at = 0; at < network.layerCount; at++) {
    const layer = layerOf(network, at);
    const isLinear = at === network.layerCount - 1;
    const inputs = inputsOf(isLinear ? layerOf(network, 0) : layer, tape, frames, 0);
    let upstream = outputsOf(isLinear ? layerOf(network, at - 1) : layer, tape, frames, 0);
    const rows = layer.inputs;
    const columns = layer.outputs;
    const weights = to + layer.offset;
    const depth = ROWS * frames;
    // prettier-ignore
    matMulBlock(inputs, 4, 4 * rows, upstream, 4, 4 * columns, weights, rows, columns, depth, rows, columns, 0, work);
    const bias = weights + 4 * rows * columns;
    clearVectors(bias, columns >> 2);
    for (let row = 0; row < depth && !isLinear; row++)
      for (let part = 0; part < columns; part += 4, upstream += 16)
        accumulate(bias + 4 * part, v128.load(upstream));
  }
}

/**
 * Advances one row's state, [modes, then speeds], and returns its squared distance from `target`.
 * Leaves the weighted error in `error`.
 */
function advance(network: Network, state: usize, outputs: usize, target: usize, error: usize): f32 {
  const size: usize = 4 * network.modes;
  let squares = splat(0);
  for (let at: usize = 0; at < size; at += 16) {
    const constants = network.constants + at;
    const free = add(v128.load(state + size + at), v128.load(outputs + at));
    const speed = f32x4.pmin(f32x4.pmax(free, splat(-FASTEST)), splat(FASTEST));
    let mode = fma(speed, v128.load(constants), v128.load(state + at));
    mode = f32x4.pmax(mode, v128.load(constants + 2 * size));
    mode = f32x4.pmin(mode, v128.load(constants + 3 * size));
    v128.store(state + at, mode);
    v128.store(state + size + at, speed);
    const miss = sub(mode, v128.load(target + at));
    const weighted = mul(miss, v128.load(constants + size));
    v128.store(error + at, weighted);
    squares = fma(weighted, miss, squares);
  }
  return sumLanes(squares);
}

/** The reverse of `advance`. `adjoint` is the gradient of the state, and `slope` that of the error. */
function retreat(network: Network, adjoint: usize, outputs: usize, error: usize, slope: f32): void {
  const size: usize = 4 * network.modes;
  for (let at: usize = 0; at < size; at += 16) {
    const byMode = fma(v128.load(error + at), splat(slope), v128.load(adjoint + at));
    const bySpeed = fma(byMode, v128.load(network.constants + at), v128.load(adjoint + size + at));
    v128.store(outputs + at, bySpeed);
    v128.store(adjoint + at, byMode);
    v128.store(adjoint + size + at, bySpeed);
  }
}

// @inline
function copy(to: usize, from: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16)
    v128.store(to + at, v128.load(from + at));
}

export function unrollScratchSize(description: usize, frames: i32): i32 {
  const network = changetype<Network>(description);
  const perRow = frames * (network.tapeWidth + network.modes) + 3 * network.widest;
  return 4 * ROWS * perRow + matMulScratchSize(network.widest, network.widest);
}

/**
 * Plays block `task` for `frames` frames. `states` is [row, 2 · modes] and ends as the last state.
 * `controls`, `targets` and `weights` are [row, frame, …], and `errors` gets each squared distance.
 * The loss is Σ weight · √(distance² + softness²). Its gradient goes to row `task` of `gradients`,
 * unless that is 0.
 */
export function unrollBlock(
  description: usize,
  frames: i32,
  states: usize,
  controls: usize,
  targets: usize,
  weights: usize,
  softness: f32,
  errors: usize,
  gradients: usize,
  task: i32,
  scratch: usize,
): void {
  const network = changetype<Network>(description);
  const modes = network.modes;
  const first = layerOf(network, 0);
  const last = layerOf(network, network.layerCount - 2);
  const panels = scratch;
  const work = panels + 4 * ROWS * network.widest;
  const adjoints = work + 4 * ROWS * network.widest;
  const misses = adjoints + 4 * ROWS * network.widest;
  const tape = misses + 4 * ROWS * frames * modes;
  states += 8 * modes * ROWS * task;
  for (let frame = 0; frame < frames; frame++) {
    for (let row = 0; row < ROWS; row++) {
      const input = inputsOf(first, tape, frames, frame) + 4 * row * first.inputs;
      const cell = (ROWS * task + row) * frames + frame;
      copy(input, states + 8 * modes * row, 2 * modes);
      copy(input + 8 * modes, controls + 4 * network.controls * cell, network.controls);
    }
    const outputs = forward(network, tape, frames, frame, panels);
    for (let row = 0; row < ROWS; row++) {
      const cell = (ROWS * task + row) * frames + frame;
      const miss = misses + 4 * modes * (ROWS * frame + row);
      const own = 4 * modes * row;
      const target = targets + 4 * modes * cell;
      const error = advance(network, states + 2 * own, outputs + own, target, miss);
      store<f32>(errors + 4 * cell, error);
    }
  }
  if (gradients === 0) return;
  clearVectors(adjoints, (ROWS * modes) >> 1);
  for (let frame = frames - 1; frame >= 0; frame--) {
    const outputs = outputsOf(last, tape, frames, frame);
    for (let row = 0; row < ROWS; row++) {
      const cell = 4 * ((ROWS * task + row) * frames + frame);
      const distance = sqrt<f32>(load<f32>(errors + cell) + softness * softness);
      const miss = misses + 4 * modes * (ROWS * frame + row);
      const own = 4 * modes * row;
      const slope = load<f32>(weights + cell) / distance;
      retreat(network, adjoints + 2 * own, outputs + own, miss, slope);
    }
    backward(network, tape, frames, frame, work, panels);
    for (let at: usize = 0; at < <usize>(8 * modes * ROWS); at += 16)
      accumulate(adjoints + at, v128.load(work + at));
  }
  const to = gradients + 4 * network.parameterCount * task;
  sumGradients(network, tape, frames, to, tape + 4 * ROWS * frames * network.tapeWidth);
}
