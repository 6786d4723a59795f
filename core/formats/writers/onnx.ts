// Builds an ONNX model node by node. The field numbers are those of onnx.proto.
import { bytesOf } from './bytes.ts';
import { message, repeated } from './protobuf.ts';

const IR_VERSION = 7;
const OPSET = 13;
const TENSOR_TYPE = { float: 1, int32: 6, int64: 7, bool: 9 };
const ATTRIBUTE_TYPE = { int: 2, graph: 5, ints: 7 };

/** The name of a tensor in the graph. */
export type Value = string;
/** A string is the name of an axis of any length. */
type Shape = readonly (number | string)[];
/** Bytes are an encoded graph. */
type Attributes = Readonly<Record<string, number | readonly number[] | Uint8Array>>;

/** Without a shape, it may have any. */
function port(name: string, shape?: Shape, type: keyof typeof TENSOR_TYPE = 'float'): Uint8Array {
  const axes = shape?.map((size) => message([typeof size === 'number' ? 1 : 2, size]));
  const shapes = axes ? [message(...repeated(1, axes))] : [];
  return message(
    [1, name],
    [2, message([1, message([1, TENSOR_TYPE[type]], ...repeated(2, shapes))])],
  );
}

function attribute([name, value]: [string, Attributes[string]]): Uint8Array {
  if (value instanceof Uint8Array)
    return message([1, name], [6, value], [20, ATTRIBUTE_TYPE.graph]);
  return typeof value === 'number'
    ? message([1, name], [3, value], [20, ATTRIBUTE_TYPE.int])
    : message([1, name], ...repeated(8, value), [20, ATTRIBUTE_TYPE.ints]);
}

export class OnnxGraph {
  private readonly nodes: Uint8Array[] = [];
  private readonly constants: Uint8Array[] = [];
  private readonly inputs: Uint8Array[] = [];
  private readonly outputs: Uint8Array[] = [];
  private nodeCount = 0;

  /** It is the last, unless its `place` is given. */
  input(name: string, shape: Shape, place: number = this.inputs.length): Value {
    this.inputs.splice(place, 0, port(name, shape));
    return name;
  }

  output(name: string, shape: Shape, value: Value): void {
    this.outputs.push(port(name, shape));
    this.node('Identity', [value], {}, name);
  }

  node(
    operator: string,
    inputs: readonly Value[],
    attributes: Attributes = {},
    output: Value = `${operator}_${this.nodeCount++}`,
  ): Value {
    const settings = repeated(5, Object.entries(attributes).map(attribute));
    this.nodes.push(message(...repeated(1, inputs), [2, output], [4, operator], ...settings));
    return output;
  }

  floats(values: ArrayLike<number>, shape: readonly number[] = [values.length]): Value {
    return this.constant(TENSOR_TYPE.float, Float32Array.from(values), shape);
  }

  add(a: Value, b: Value): Value {
    return this.node('Add', [a, b]);
  }

  subtract(a: Value, b: Value): Value {
    return this.node('Sub', [a, b]);
  }

  multiply(a: Value, b: Value): Value {
    return this.node('Mul', [a, b]);
  }

  matMul(a: Value, b: Value): Value {
    return this.node('MatMul', [a, b]);
  }

  /** x · matrix, over the last axis. */
  times(x: Value, matrix: readonly (readonly number[])[]): Value {
    return this.matMul(x, this.floats(matrix.flat(), [matrix.length, matrix[0].length]));
  }

  concat(values: readonly Value[], axis: number): Value {
    return this.node('Concat', values, { axis });
  }

  /** A size of 0 keeps that axis, and −1 takes what is left. */
  reshape(x: Value, shape: readonly number[]): Value {
    return this.node('Reshape', [x, this.integers(shape)]);
  }

  transpose(x: Value, perm: readonly number[]): Value {
    return this.node('Transpose', [x], { perm });
  }

  slice(x: Value, axis: number, start: number, end: number): Value {
    return this.node('Slice', [x, ...[start, end, axis].map((value) => this.integers([value]))]);
  }

  gather(
    x: Value,
    axis: number,
    indices: ArrayLike<number>,
    shape: readonly number[] = [indices.length],
  ): Value {
    const table = this.constant(TENSOR_TYPE.int32, Int32Array.from(indices), shape);
    return this.node('Gather', [x, table], { axis });
  }

  /** The axis stays, with a length of one. */
  sum(x: Value, axis: number): Value {
    return this.node('ReduceSum', [x, this.integers([axis])]);
  }

  where(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    return this.node('Where', [condition, ifTrue, ifFalse]);
  }

  cast(x: Value, type: keyof typeof TENSOR_TYPE): Value {
    return this.node('Cast', [x], { to: TENSOR_TYPE[type] });
  }

  /** Repeats `body` on its own result, until its scalar `goesOn` is false or `mostPasses` have run. */
  loop(
    mostPasses: number,
    start: Value,
    body: (pass: Value, last: Value) => { next: Value; goesOn?: Value },
  ): Value {
    const name = `body_${this.nodeCount++}`;
    const [pass, condition, last] = ['pass', 'condition', 'last'].map((part) => `${name}_${part}`);
    const firstNode = this.nodes.length;
    const { next, goesOn = this.node('Identity', [condition]) } = body(pass, last);
    const graph = message(
      ...repeated(1, this.nodes.splice(firstNode)),
      [2, name],
      ...repeated(11, [port(pass, [], 'int64'), port(condition, [], 'bool'), port(last)]),
      ...repeated(12, [port(goesOn, [], 'bool'), port(next)]),
    );
    const limit = this.constant(TENSOR_TYPE.int64, BigInt64Array.of(BigInt(mostPasses)), []);
    const always = this.constant(TENSOR_TYPE.bool, Uint8Array.of(1), []);
    return this.node('Loop', [limit, always, start], { body: graph });
  }

  encode(name: string, metadata: Readonly<Record<string, string>>): Uint8Array {
    const graph = message(
      ...repeated(1, this.nodes),
      [2, name],
      ...repeated(5, this.constants),
      ...repeated(11, this.inputs),
      ...repeated(12, this.outputs),
    );
    const entries = Object.entries(metadata).map(([key, value]) => message([1, key], [2, value]));
    const opset = message([1, ''], [2, OPSET]);
    return message(
      [1, IR_VERSION],
      [2, 'Selvage'],
      [7, graph],
      [8, opset],
      ...repeated(14, entries),
    );
  }

  private integers(values: readonly number[]): Value {
    return this.constant(TENSOR_TYPE.int64, BigInt64Array.from(values, BigInt), [values.length]);
  }

  private constant(type: number, values: ArrayBufferView, shape: readonly number[]): Value {
    const name = `constant_${this.constants.length}`;
    this.constants.push(message(...repeated(1, shape), [2, type], [8, name], [9, bytesOf(values)]));
    return name;
  }
}
