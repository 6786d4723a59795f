import { InputError } from '../errors/input-error.ts';
import type { Parts } from '../formats/writers/bytes.ts';
import { decodeModel } from '../runtime/model-file.ts';
import type { ModelFormat } from './formats.ts';

/** As base64, this is still within the longest string that a browser holds. */
const MAX_PAGE_MEBIBYTES = 256;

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
    case 'html':
      if (model.length > MAX_PAGE_MEBIBYTES * 2 ** 20) {
        throw new InputError(
          `A web page holds a model of at most ${MAX_PAGE_MEBIBYTES} MiB. Use .safetensors or .onnx.`,
        );
      }
      return (await import('./web-page.ts')).webPageParts(name, model);
  }
}
