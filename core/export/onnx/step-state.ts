import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';

export interface StatePart {
  /** [batch, length], before the step. */
  readonly value: Value;
  /** Gives it for the next step, in any shape that has the batch first. */
  set(next: Value): void;
}

/** The ports `state` and `next_state`: the parts that a step remembers, side by side. */
export class StepState {
  private readonly graph: OnnxGraph;
  private readonly starts: number[][] = [];
  private readonly nexts: Value[] = [];

  constructor(graph: OnnxGraph) {
    this.graph = graph;
  }

  /** The whole state of frame 0. */
  get start(): number[] {
    return this.starts.flat();
  }

  add(start: ArrayLike<number>): StatePart {
    const { graph, starts, nexts } = this;
    const [index, first] = [starts.length, this.start.length];
    const value = graph.slice('state', 1, first, first + start.length);
    starts.push(Array.from(start));
    nexts.push(value);
    return { value, set: (next) => void (nexts[index] = graph.reshape(next, [0, -1])) };
  }

  /** Once every part is there. They become the first input and the next output. */
  addPorts(): void {
    const { graph } = this;
    const shape = ['batch', this.start.length];
    graph.input('state', shape, 0);
    graph.output('next_state', shape, graph.concat(this.nexts, 1));
  }
}
