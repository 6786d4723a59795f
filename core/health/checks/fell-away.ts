import { length, positionOf } from '../../linalg/vector3.ts';
import { boundingBox } from '../../mesh/measure.ts';
import { connectedComponents } from '../../mesh/topology.ts';
import type { Check } from '../check.ts';
import { PlacedObstacle } from '../obstacles/placed-obstacle.ts';
import { describePlace, type Finding } from '../problem.ts';

/** Of the cloth's size: how far below all that could carry it a piece must be. */
const MARGIN = 0.25;

/**
 * A piece that no grasp holds, and that ends the sequence still sinking, below where it started,
 * below every obstacle and below all held cloth.
 */
export const fellAway: Check = ({ cloth }) => {
  const { count, componentOf } = connectedComponents(cloth.mesh);
  const obstacles = PlacedObstacle.allOf(cloth);
  const margin = MARGIN * length(boundingBox(cloth.mesh.positions).size);
  const [tops, bottoms] = [new Int32Array(count), new Float64Array(count)];
  let startBottoms: Float64Array | undefined;
  /** Where each piece that is falling now left the scene. */
  const falling = new Map<number, Pick<Finding, 'frame' | 'place'>>();

  function measure(positions: Float64Array): void {
    tops.fill(-1);
    bottoms.fill(Infinity);
    for (let vertex = 0; vertex < componentOf.length; vertex++) {
      const piece = componentOf[vertex];
      const height = positions[3 * vertex + 2];
      if (tops[piece] < 0 || height > positions[3 * tops[piece] + 2]) tops[piece] = vertex;
      bottoms[piece] = Math.min(bottoms[piece], height);
    }
  }

  return {
    see({ frame, positions, previous, held }) {
      measure(positions);
      const starts = (startBottoms ??= bottoms.slice());
      const heldPieces = new Set(held.flat().map((vertex) => componentOf[vertex]));
      const heldBottom = Math.min(...Array.from(heldPieces, (piece) => bottoms[piece]));
      tops.forEach((vertex, piece) => {
        const place = positionOf(positions, vertex);
        const isBelow = (height: number): boolean => place[2] < height - margin;
        const isFalling =
          place[2] < previous[3 * vertex + 2] &&
          isBelow(Math.min(starts[piece], heldBottom)) &&
          obstacles.every((obstacle) => isBelow(obstacle.bottomUnder(place, frame)));
        if (!isFalling) falling.delete(piece);
        else if (!falling.has(piece)) falling.set(piece, { frame, place });
      });
    },
    findings() {
      const first = [...falling.values()].at(0);
      if (!first) return [];
      const what =
        falling.size === count
          ? 'The cloth falls'
          : `Of the cloth's ${count} pieces, ${falling.size} ${falling.size === 1 ? 'falls' : 'fall'}`;
      const message = `${what} away past ${describePlace(first.place)}, with nothing to land on. Hold it with a grasp, or put an obstacle under it.`;
      return [{ kind: 'fell-away', ...first, message }];
    },
  };
};
