import { mapPoints } from '../scene/placement.ts';

type Positions = Float32Array | Float64Array;

/** Compares shapes with a target, wherever the cloth has been carried and whichever way it faces. */
export class TargetShape {
  /** [vertex, 3], about their mean. */
  private readonly centred: Float64Array;

  constructor(positions: Positions) {
    const center = meanPosition(positions);
    this.centred = Float64Array.from(positions, (value, at) => value - center[at % 3]);
  }

  /**
   * Each vertex's offset from its place in the target, [vertex, 3], after the shift and the turn
   * about the vertical that bring the shape nearest to it. A tilt is left in.
   */
  offsets(shape: Positions, out: Float64Array = new Float64Array(shape.length)): Float64Array {
    const { centred } = this;
    const [centerX, centerY, centerZ] = meanPosition(shape);
    const [cosine, sine] = this.turnTowards(shape);
    for (let at = 0; at < shape.length; at += 3) {
      const x = shape[at] - centerX;
      const y = shape[at + 1] - centerY;
      out[at] = cosine * x + sine * y - centred[at];
      out[at + 1] = cosine * y - sine * x - centred[at + 1];
      out[at + 2] = shape[at + 2] - centerZ - centred[at + 2];
    }
    return out;
  }

  /** The shape error: the root mean square of the lengths of `offsets`, in mm. */
  error(shape: Positions): number {
    const squares = this.offsets(shape).reduce((sum, offset) => sum + offset * offset, 0);
    return 1000 * Math.sqrt(squares / (shape.length / 3));
  }

  /** The target, [vertex, 3], shifted and turned about the vertical to lie nearest to a shape. */
  placedAt(shape: Positions): Float64Array {
    const [[cosine, sine], [x, y, z]] = [this.turnTowards(shape), meanPosition(shape)];
    return mapPoints(this.centred, (point) => [
      x + cosine * point[0] - sine * point[1],
      y + sine * point[0] + cosine * point[1],
      z + point[2],
    ]);
  }

  private turnTowards(shape: Positions): [cosine: number, sine: number] {
    const { centred } = this;
    let along = 0;
    let across = 0;
    for (let at = 0; at < shape.length; at += 3) {
      along += centred[at] * shape[at] + centred[at + 1] * shape[at + 1];
      across += centred[at] * shape[at + 1] - centred[at + 1] * shape[at];
    }
    const yaw = Math.atan2(across, along);
    return [Math.cos(yaw), Math.sin(yaw)];
  }
}

function meanPosition(positions: Positions): number[] {
  return [0, 1, 2].map((axis) => {
    let sum = 0;
    for (let at = axis; at < positions.length; at += 3) sum += positions[at];
    return (3 * sum) / positions.length;
  });
}
