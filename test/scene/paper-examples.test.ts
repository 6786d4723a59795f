import { expect, test } from 'vitest';
import { PAPER_DATASETS, PAPER_EXAMPLES, PAPER_SIZES } from '../../core/examples/paper-examples.ts';
import { vertexCount } from '../../core/mesh/triangle-mesh.ts';
import { motionDirections } from '../../core/scene/motions/direction.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import type { Scene } from '../../core/scene/schema.ts';

const clothOf = (scene: Scene) => resolveCloth(scene, () => new Uint8Array());

test("the meshes have the paper's numbers of vertices", () => {
  const [sheet, , , holes, , , ball] = PAPER_DATASETS;
  const full = { ...PAPER_SIZES.sheet, resolution: 65 };
  const scenes = [sheet.scene(full), holes.scene(full), ball.scene(PAPER_SIZES.ball)];
  expect(scenes.map((scene) => vertexCount(clothOf(scene).mesh))).toEqual([4225, 4165, 1538]);
});

test.each([
  ['paper-sheet', ['+x', '-x', '+y', '-y', '+turn', '-turn']],
  ['paper-ball', ['+z', '-z']],
])('%s moves in each of its directions for about as long', (name, expected) => {
  const [{ scene }] = PAPER_EXAMPLES.filter((example) => example.name === name);
  const cloth = clothOf(scene);
  const directions = motionDirections(sampleMotion(scene.sequences[0], cloth), cloth);
  for (const direction of expected) {
    const share = directions.filter((own) => own === direction).length / directions.length;
    expect(share * expected.length).toBeCloseTo(1, 0.7);
  }
});
