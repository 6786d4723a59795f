import { InputError } from '../errors/input-error.ts';
import type { Parts } from '../formats/writers/bytes.ts';
import { decodeModel, encodeModel } from '../runtime/model-file.ts';
import type { ModelFormat } from './formats.ts';
import { pageRefusal } from './model-support.ts';

export interface ModelOptions {
  /** False leaves out the restoring of folds, which a planner may have no time for. */
  readonly folds?: boolean;
}

/** The writers load on first use, which keeps other commands quick to start. */
export async function modelParts(
  name: string,
  bytes: Uint8Array,
  format: ModelFormat,
  { folds = true }: ModelOptions = {},
): Promise<Parts> {
  const model = folds ? bytes : encodeModel({ ...decodeModel(bytes), folds: undefined });
  switch (format) {
    case 'safetensors':
      return [model];
    case 'onnx':
      return [(await import('./onnx/step-graph.ts')).encodeOnnx(decodeModel(model))];
    case 'html': {
      const refusal = pageRefusal(model.length);
      if (refusal) throw new InputError(refusal);
      return (await import('./web-page.ts')).webPageParts(name, model);
    }
  }
}
