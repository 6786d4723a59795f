/** Changes to the small sheet's scene: in "through" a grasp is driven through a table, and in "above" it is not. */
export const THROUGH_TABLE = {
  obstacles: [
    { kind: 'box' as const, center: [0.5, 0.5, -0.03], size: [2, 2, 0.05], friction: 0.5 },
  ],
  sequences: Object.entries({ through: -0.6, above: 0.05 }).map(([name, height]) => ({
    name,
    frames: 40,
    motion: {
      kind: 'keyframes' as const,
      keys: [{ grasp: 'left', time: 0.4, offset: [0, 0, height] }],
    },
  })),
};
