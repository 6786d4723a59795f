import { z } from 'zod';
import { InputError } from '../errors/input-error.ts';
import { decodeSafetensors, encodeSafetensors, type NamedTensor } from '../formats/safetensors.ts';
import { controlSize } from './grasp-tracker.ts';
import type { DenseLayer, Model } from './model.ts';

const FORMAT = 'selvage-model';
export const MODEL_FORMAT_VERSION = 1;
const SUBJECT = 'The model file';

const index = z.number().int().nonnegative();
const amount = z.number().nonnegative();
const descriptionSchema = z.object({
  frameRate: z.number().positive(),
  material: z
    .object({
      model: z.enum(['mass-spring', 'fem']),
      density: amount,
      stretch: amount,
      bend: amount,
      poisson: z.number(),
      damping: amount,
    })
    .optional(),
  features: z.enum(['acap', 'positions']),
  frame: z.enum(['grasps', 'world']),
  grasps: z.array(z.object({ name: z.string(), vertices: z.array(index).min(1) })).min(1),
  training: z.record(z.string(), z.union([z.string(), z.number()])),
});

/** A model as one self-describing safetensors file. */
export function encodeModel(model: Model): Uint8Array {
  const { mesh, embedding, dynamics, frameRate, material, features, frame, grasps, training } =
    model;
  const tensors = new Map<string, NamedTensor>();
  const put = (name: string, values: NamedTensor['values'], ...trailing: number[]): void => {
    const leading = trailing.reduce((rest, size) => rest / size, values.length);
    tensors.set(name, { values, shape: [leading, ...trailing] });
  };
  const putLayer = (name: string, { weights, bias }: DenseLayer): void => {
    put(`${name}.weights`, weights, bias.length);
    put(`${name}.bias`, bias);
  };
  put('mesh.positions', mesh.positions, 3);
  put('mesh.triangles', mesh.triangles, 3);
  put('meanShape', model.meanShape, 3);
  put('restLatent', model.restLatent);
  put('embedding.mean', embedding.mean);
  put('embedding.basis', embedding.basis, embedding.mean.length);
  embedding.convolutions.forEach(({ mixing, encoding, decoding }, at) => {
    put(`embedding.convolutions.${at}.mixing`, mixing, 9, 9);
    put(`embedding.convolutions.${at}.encoding`, encoding, 9);
    put(`embedding.convolutions.${at}.decoding`, decoding, 9);
  });
  embedding.expansion.forEach((layer, at) => putLayer(`embedding.expansion.${at}`, layer));
  putLayer('dynamics.linear', dynamics.linear);
  dynamics.layers.forEach((layer, at) => putLayer(`dynamics.layers.${at}`, layer));
  put('dynamics.latentBounds', dynamics.latentBounds, dynamics.latentBounds.length / 2);
  put('dynamics.controlBounds', dynamics.controlBounds, dynamics.controlBounds.length / 2);
  const metadata = {
    format: FORMAT,
    version: String(MODEL_FORMAT_VERSION),
    units: 'metres and seconds; right-handed, Z up',
    description: JSON.stringify({ frameRate, material, features, frame, grasps, training }),
  };
  return encodeSafetensors({ metadata, tensors });
}

/** Checks every size and index, since the kernels check none. */
export function decodeModel(bytes: Uint8Array): Model {
  const { metadata, tensors } = decodeSafetensors(bytes, SUBJECT);
  const description = readDescription(metadata);
  const file = new TensorReader(tensors);
  const positions = file.read(Float64Array, 'mesh.positions', undefined, 3);
  const mesh = { positions, triangles: file.read(Uint32Array, 'mesh.triangles', undefined, 3) };
  const vertices = positions.length / 3;
  const held = description.grasps.flatMap((grasp) => grasp.vertices);
  if ([...held, ...mesh.triangles].some((vertex) => vertex >= vertices)) {
    throw damaged('it names a vertex that its mesh does not have');
  }
  const isAcap = description.features === 'acap';
  const featureSize = (isAcap ? 9 : 3) * vertices;
  const restLatent = file.floats('restLatent', undefined);
  const latent = restLatent.length;
  const controls = controlSize({ mesh, grasps: description.grasps });
  const basis = file.floats('embedding.basis', undefined, featureSize);
  const width = basis.length / featureSize;
  if (width < latent) throw damaged('its basis is narrower than its latent vector');
  const convolutions = file.list('embedding.convolutions', 'mixing').map((name) => ({
    mixing: file.floats(`${name}.mixing`, 2, 9, 9),
    encoding: file.floats(`${name}.encoding`, 2, 9),
    decoding: file.floats(`${name}.decoding`, 2, 9),
  }));
  if (!isAcap && convolutions.length > 0) throw damaged('it convolves plain positions');
  return {
    ...description,
    mesh,
    restLatent,
    meanShape: file.floats('meanShape', vertices, 3),
    embedding: {
      mean: file.floats('embedding.mean', featureSize),
      convolutions,
      basis,
      expansion: file.layers('embedding.expansion', latent, width),
    },
    dynamics: {
      linear: file.layer('dynamics.linear', 2 * latent + controls, latent),
      layers: file.layers('dynamics.layers', 2 * latent + controls, latent),
      latentBounds: file.floats('dynamics.latentBounds', 2, latent),
      controlBounds: file.floats('dynamics.controlBounds', 2, controls),
    },
  };
}

function damaged(cause: string): InputError {
  return new InputError(`${SUBJECT} is damaged: ${cause}.`);
}

function readDescription(metadata: Record<string, string>): z.infer<typeof descriptionSchema> {
  if (metadata.format !== FORMAT) throw new InputError('This file is not a Selvage model.');
  if (metadata.version !== String(MODEL_FORMAT_VERSION)) {
    throw new InputError(
      `${SUBJECT} has format version ${metadata.version}, and this release reads up to ` +
        `${MODEL_FORMAT_VERSION}. Update Selvage to open it.`,
    );
  }
  try {
    return descriptionSchema.parse(JSON.parse(metadata.description));
  } catch {
    throw damaged('its description cannot be read');
  }
}

class TensorReader {
  private readonly tensors: ReadonlyMap<string, NamedTensor>;

  constructor(tensors: ReadonlyMap<string, NamedTensor>) {
    this.tensors = tensors;
  }

  /** An undefined size in `shape` stands for any size but zero. */
  read<T extends NamedTensor['values']>(
    type: new (length: number) => T,
    name: string,
    ...shape: (number | undefined)[]
  ): T {
    const tensor = this.tensors.get(name);
    if (tensor === undefined) throw damaged(`it has no "${name}"`);
    const fits =
      tensor.shape.length === shape.length &&
      tensor.shape.every((size, axis) => size > 0 && size === (shape[axis] ?? size));
    const { values } = tensor;
    if (!fits || !(values instanceof type)) throw damaged(`"${name}" has the wrong shape or type`);
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) throw damaged(`"${name}" holds ${values[at]}`);
    }
    return values;
  }

  floats(name: string, ...shape: (number | undefined)[]): Float32Array {
    return this.read(Float32Array, name, ...shape);
  }

  /** The names `prefix.0`, `prefix.1`, … for as long as each has this member. */
  list(prefix: string, member: string): string[] {
    const names: string[] = [];
    while (this.tensors.has(`${prefix}.${names.length}.${member}`)) {
      names.push(`${prefix}.${names.length}`);
    }
    return names;
  }

  layer(name: string, inputs: number, outputs?: number): DenseLayer {
    const bias = this.floats(`${name}.bias`, outputs);
    return { weights: this.floats(`${name}.weights`, inputs, bias.length), bias };
  }

  layers(prefix: string, inputs: number, outputs: number): DenseLayer[] {
    return this.list(prefix, 'weights').map((name, at, names) => {
      const layer = this.layer(name, inputs, at === names.length - 1 ? outputs : undefined);
      inputs = layer.bias.length;
      return layer;
    });
  }
}
