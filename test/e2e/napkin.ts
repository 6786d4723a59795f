// The files that the walk through the window imports.

/** Vertices along each side. */
export const SIDE = 7;

/**
 * A flat 60 cm square of quads, in centimetres with Y up, after one vertex that no face uses.
 * @param onBias Gives it UVs that are turned by an eighth of a circle.
 */
export function napkinObj(side = SIDE, onBias = false): string {
  const spacing = 60 / (side - 1);
  const lines = ['v 5 0 -5', ...(onBias ? ['vt 0 0'] : [])];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      lines.push(`v ${spacing * column} 0 ${-spacing * row}`);
      if (onBias) lines.push(`vt ${(column - row) / side} ${(column + row) / side}`);
      const last = 2 + row * side + column;
      const corners = [last - side - 1, last - side, last, last - 1];
      if (row > 0 && column > 0)
        lines.push(`f ${corners.map((at) => (onBias ? `${at}/${at}` : at)).join(' ')}`);
    }
  }
  return lines.join('\n');
}

/** A second and a half of one gripper swaying, in the robot's own coordinates. */
export function robotLog(): string {
  const rows = Array.from({ length: 31 }, (_, row) => {
    const time = row / 20;
    return [time, 2, 1 + 0.1 * (1 - Math.cos(3 * time)), 0.5].join(',');
  });
  return ['time,x,y,z', ...rows].join('\n');
}
