// What each format can carry of a model.
import { vertexCount } from '../mesh/triangle-mesh.ts';
import { decodeModel } from '../runtime/model-file.ts';
import type { Model } from '../runtime/model.ts';
import { isOpen } from '../scene/obstacles/obstacle.ts';
import type { ModelFormat } from './formats.ts';

/** As base64, this is still within the longest string that a browser holds. */
const MAX_PAGE_MEBIBYTES = 256;
/** A protocol buffer holds 2 GiB, and the large matrices are most of it. */
const MAX_ONNX_MATRIX_BYTES = 1.5 * 2 ** 30;
/** The graph solves a dense system with a row for each. */
const MAX_RELEASED_VERTICES = 256;

export interface FormatSupport {
  /** Why the model cannot be written in this format. */
  readonly refusal?: string;
  /** What the file will lack. */
  readonly warning?: string;
}

export interface ModelSupport {
  readonly hasGrasps: boolean;
  readonly canLetGo: boolean;
  readonly restoresFolds: boolean;
  readonly formats: Readonly<Record<ModelFormat, FormatSupport>>;
}

export function hasSolidMesh({ obstacles }: Model): boolean {
  return obstacles.some(({ shape }) => shape.kind === 'mesh' && !isOpen(shape));
}

export function onnxRefusal({
  mesh,
  grasps,
  anchor,
  features,
  embedding,
}: Model): string | undefined {
  const solvesForPins = anchor !== undefined && features === 'acap';
  const released = solvesForPins ? grasps.flatMap(({ vertices }) => vertices).length : 0;
  if (released > MAX_RELEASED_VERTICES) {
    return (
      `In ONNX, grasps that let go hold at most ${MAX_RELEASED_VERTICES} vertices, and these hold ` +
      `${released}. Use .safetensors.`
    );
  }
  return embedding.basis.byteLength + 4 * released * vertexCount(mesh) > MAX_ONNX_MATRIX_BYTES
    ? 'This model is too large for ONNX, whose files hold at most 2 GiB.'
    : undefined;
}

export function pageRefusal(modelBytes: number): string | undefined {
  return modelBytes > MAX_PAGE_MEBIBYTES * 2 ** 20
    ? `A web page holds a model of at most ${MAX_PAGE_MEBIBYTES} MiB. Use .safetensors or .onnx.`
    : undefined;
}

export function modelSupport(bytes: Uint8Array): ModelSupport {
  const model = decodeModel(bytes);
  const hasGrasps = model.grasps.length > 0;
  const canLetGo = hasGrasps && model.anchor !== undefined;
  const meshWarning =
    'The ONNX graph does not keep the cloth out of obstacles that are meshes. The Selvage model does.';
  return {
    hasGrasps,
    canLetGo,
    restoresFolds: model.folds !== undefined,
    formats: {
      safetensors: {},
      onnx: { refusal: onnxRefusal(model), warning: hasSolidMesh(model) ? meshWarning : undefined },
      html: {
        refusal: pageRefusal(bytes.length),
        warning: canLetGo ? 'In the web page, the grasps never let go.' : undefined,
      },
    },
  };
}
