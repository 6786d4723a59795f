import { InputError } from '../errors/input-error.ts';
import type { Parts } from '../formats/writers/bytes.ts';
import { decodeModel } from '../runtime/model-file.ts';
import type { ModelFormat } from './formats.ts';
import { pageRefusal } from './model-support.ts';

/** The writers load on first use, which keeps other commands quick to start. */
export async function modelParts(
  name: string,
  model: Uint8Array,
  format: ModelFormat,
): Promise<Parts> {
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
