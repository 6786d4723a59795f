import { expect, test, vi } from 'vitest';
import { trainModel } from '../../core/learn/training/train.ts';
import type { MaterialModel } from '../../core/materials/material-model.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { simulated, smallRun, swayingTrack } from '../support/small-run.ts';

vi.mock('../../core/materials/models/registry.ts', async (original) => {
  const known = (await original<{ MATERIAL_MODELS: Record<string, MaterialModel> }>())
    .MATERIAL_MODELS;
  const doubled: MaterialModel = {
    ...known.fem,
    elasticity: (mesh, material) =>
      known.fem.elasticity(mesh, { ...material, stretch: 2 * material.stretch }),
  };
  const MATERIAL_MODELS = { ...known, doubled };
  return { MATERIAL_MODELS, MATERIAL_MODEL_NAMES: Object.keys(MATERIAL_MODELS) };
});

function clothOf(model: string, stretch: number) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 6 },
    material: { fabric: 'cotton', model, stretch },
    grasps: [0, 5].map((vertex) => ({ name: `corner ${vertex}`, vertices: [vertex] })),
  });
  return resolveCloth(scene, () => new Uint8Array());
}

test('a material model that is registered can be named, simulated, trained on and saved', async () => {
  const cloth = clothOf('doubled', 50);
  const track = swayingTrack(cloth, 1, 60);
  const frames = simulated(cloth, track);
  expect(frames).toEqual(simulated(clothOf('fem', 100), track));
  const sequences = [{ name: 'sway', role: 'train' as const, track, loadFrames: () => frames }];
  const steps = { 'steps.embedding': 2, 'steps.dynamics': 2, 'steps.joint': 0 };
  const model = decodeModel(await trainModel({ ...smallRun(steps), cloth, sequences }));
  expect(model.material).toMatchObject({ model: 'doubled', stretch: 50 });
});
