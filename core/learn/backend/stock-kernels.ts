// The stock operations that the networks and their gradients use, in the forms that they use.
import * as tf from '@tensorflow/tfjs';
import { addToRows, combine, multiply } from '../../kernels/elementwise.ts';
import { matMul } from '../../kernels/matmul.ts';
import type { WorkspaceBackend } from './workspace-backend.ts';

type Info = tf.TensorInfo;
type Kernel<Inputs, Attributes = unknown> = (
  backend: WorkspaceBackend,
  inputs: Inputs,
  attributes: Attributes,
) => Info | Info[];
type Unary<Attributes = unknown> = Kernel<{ x: Info }, Attributes>;
type Binary<Attributes = unknown> = Kernel<{ a: Info; b: Info }, Attributes>;

function supportsOnly(condition: boolean, form: string): void {
  if (!condition) throw new Error(`The WebAssembly back end has only ${form}.`);
}

const size = (info: Info): number => tf.util.sizeFromShape(info.shape);

function share(backend: WorkspaceBackend, { dataId, dtype }: Info, shape: number[]): Info {
  backend.incRef(dataId);
  return { dataId, dtype, shape };
}

function scaled(backend: WorkspaceBackend, x: Info, factor: number): Info {
  const values = backend.view(x);
  return backend.output(x.shape, (out) =>
    combine(backend.workspace, factor, values, 0, values, out),
  );
}

const addScaled =
  (factor: number): Binary =>
  (backend, { a, b }) => {
    const isRow = b.shape.length === 1 && b.shape[0] === a.shape.at(-1);
    supportsOnly(size(a) === size(b) || isRow, 'sums of equal shapes, or of a matrix and a row');
    const [left, right] = [backend.view(a), backend.view(b)];
    return backend.output(a.shape, (out) =>
      left.length === right.length
        ? combine(backend.workspace, 1, left, factor, right, out)
        : addToRows(backend.workspace, left, factor, right, out),
    );
  };

const product: Binary = (backend, { a, b }) => {
  if (b.shape.length === 0) return scaled(backend, a, backend.view(b)[0]);
  if (a.shape.length === 0) return scaled(backend, b, backend.view(a)[0]);
  return backend.output(a.shape, (out) =>
    multiply(backend.workspace, backend.view(a), backend.view(b), out),
  );
};

const matrixProduct: Binary<tf.BatchMatMulAttrs> = (backend, { a, b }, attributes) => {
  supportsOnly(a.shape.length === 2 && b.shape.length === 2, 'products of two matrices');
  const [rows, depth] = attributes.transposeA ? a.shape.toReversed() : a.shape;
  const columns = b.shape[attributes.transposeB ? 0 : 1];
  return backend.output([rows, columns], (out) =>
    matMul(
      backend.workspace,
      backend.view(a),
      backend.view(b),
      { rows, depth, columns, ...attributes },
      out,
    ),
  );
};

const sumRows: Unary<tf.SumAttrs> = (backend, { x }, { axis }) => {
  supportsOnly(x.shape.length === 2 && String(axis) === '0', "sums of a matrix's rows");
  const { workspace } = backend;
  const [depth, columns] = x.shape;
  const ones = workspace.reserve(Float32Array, depth).fill(1);
  const sums = backend.output([columns], (out) =>
    matMul(workspace, ones, backend.view(x), { rows: 1, depth, columns }, out),
  );
  workspace.free(ones);
  return sums;
};

/** Copies a block of [rows, columns] between matrices, each given as its values, width and corner. */
function copyBlock(
  [rows, columns]: number[],
  [from, fromWidth, fromAt]: [Float32Array, number, number],
  [to, toWidth, toAt]: [Float32Array, number, number],
): void {
  for (let row = 0; row < rows; row++, fromAt += fromWidth, toAt += toWidth) {
    for (let column = 0; column < columns; column++) to[toAt + column] = from[fromAt + column];
  }
}

function block(backend: WorkspaceBackend, x: Info, [row, column]: number[], shape: number[]): Info {
  supportsOnly(x.shape.length === 2, 'slices of matrices');
  const width = x.shape[1];
  return backend.output(shape, (out) =>
    copyBlock(shape, [backend.view(x), width, row * width + column], [out, shape[1], 0]),
  );
}

const pad: Unary<tf.PadV2Attrs> = (backend, { x }, { paddings, constantValue }) => {
  supportsOnly(x.shape.length === 2, 'padding of matrices');
  const shape = paddings.map(([before, after], axis) => before + x.shape[axis] + after);
  const corner = paddings[0][0] * shape[1] + paddings[1][0];
  return backend.output(shape, (out) =>
    copyBlock(
      x.shape,
      [backend.view(x), x.shape[1], 0],
      [out.fill(constantValue), shape[1], corner],
    ),
  );
};

const concat: Kernel<Info[], tf.ConcatAttrs> = (backend, parts, { axis }) => {
  supportsOnly(axis === 1 && parts[0].shape.length === 2, 'matrices joined side by side');
  const width = parts.reduce((sum, part) => sum + part.shape[1], 0);
  return backend.output([parts[0].shape[0], width], (out) => {
    let column = 0;
    for (const part of parts) {
      copyBlock(part.shape, [backend.view(part), part.shape[1], 0], [out, width, column]);
      column += part.shape[1];
    }
  });
};

const split: Unary<tf.SplitVAttrs> = (backend, { x }, { numOrSizeSplits, axis }) => {
  supportsOnly(axis === 1 && Array.isArray(numOrSizeSplits), 'splits into columns of given widths');
  let end = 0;
  return (numOrSizeSplits as number[]).map((width) =>
    block(backend, x, [0, (end += width) - width], [x.shape[0], width]),
  );
};

const KERNELS = {
  [tf.Add]: addScaled(1),
  [tf.BatchMatMul]: matrixProduct,
  [tf.Cast]: ((backend, { x }) => share(backend, x, x.shape)) satisfies Unary,
  [tf.Concat]: concat,
  [tf.Identity]: ((backend, { x }) => share(backend, x, x.shape)) satisfies Unary,
  [tf.Multiply]: product,
  [tf.Neg]: ((backend, { x }) => scaled(backend, x, -1)) satisfies Unary,
  [tf.PadV2]: pad,
  [tf.Reshape]: ((backend, { x }, { shape }) =>
    share(
      backend,
      x,
      tf.util.inferFromImplicitShape(shape, size(x)),
    )) satisfies Unary<tf.ReshapeAttrs>,
  [tf.Slice]: ((backend, { x }, { begin, size: shape }) =>
    block(backend, x, begin as number[], shape as number[])) satisfies Unary<tf.SliceAttrs>,
  [tf.SplitV]: split,
  [tf.Sub]: addScaled(-1),
  [tf.Sum]: sumRows,
};

export function registerStockKernels(backendName: string): void {
  for (const [kernelName, kernel] of Object.entries(KERNELS)) {
    const run = kernel as Kernel<unknown>;
    tf.registerKernel({
      kernelName,
      backendName,
      kernelFunc: ({ backend, inputs, attrs }) => run(backend as WorkspaceBackend, inputs, attrs),
    });
  }
}
