// Run as a process of its own, since a native library that does not suit the machine may crash it.
// Takes a few small training steps on both back ends, and prints a NativeTrial.
import * as tf from '@tensorflow/tfjs';
import { Random } from '../../linalg/random.ts';
import { meanSquaredError, silu } from '../layers/operations.ts';
import type { NativeTrial, TrialSize } from './choice.ts';
import { loadNativeBackend, NATIVE_BACKEND } from './native.ts';
import { inSession } from './session.ts';
import { makeTensor, updateVariables, valuesOf } from './tensors.ts';

const STEPS = 6;
const { threads, batch, features, latent } = JSON.parse(process.argv[2]) as TrialSize;

function trial(foreignBackend?: string): Promise<{ gradient: Float32Array; milliseconds: number }> {
  return inSession({ threads, foreignBackend }, () => {
    const random = new Random(1);
    const noise = (shape: number[], size: number): tf.Tensor =>
      makeTensor(shape, (out) =>
        out.forEach((_, at) => (out[at] = size * (random.uniform() - 0.5))),
      );
    const basis = tf.variable(noise([latent, features], 1 / Math.sqrt(features)));
    const x = noise([batch, features], 1);
    const loss = (): tf.Scalar =>
      meanSquaredError(
        silu(tf.matMul(tf.matMul(silu(x), basis, false, true), basis)),
        x,
      ) as tf.Scalar;
    const gradient = new Float32Array(basis.size);
    const times = Array.from({ length: STEPS }, () => {
      const started = performance.now();
      tf.tidy(() => {
        gradient.set(valuesOf(tf.variableGrads(loss, [basis]).grads[basis.name]));
        updateVariables([basis], () => undefined);
      });
      return performance.now() - started;
    });
    return { gradient, milliseconds: Math.min(...times) };
  });
}

loadNativeBackend(threads);
const wasm = await trial();
const native = await trial(NATIVE_BACKEND);
const size = (values: Float32Array): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
const report: NativeTrial = {
  disagreement:
    size(wasm.gradient.map((value, at) => value - native.gradient[at])) / size(wasm.gradient),
  timeRatio: native.milliseconds / wasm.milliseconds,
};
console.log(JSON.stringify(report));
