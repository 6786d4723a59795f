import { describe, expect, it } from 'vitest';
import { rollout } from '../../core/jobs/models/rollout.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { Project } from '../../core/project/project.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { bulkOf, leftoverForces, roundUp } from '../../renderer/coloring/vertex-measures.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { largestDifference } from '../support/cloths.ts';
import { AuthorPage } from './author-page.ts';
import { napkinObj, SIDE } from './napkin.ts';
import { runJob } from './small-towel.ts';
import { PATIENCE, useWalk } from './walk.ts';

const FRAMES = 30;

/** Runs in the page, and keeps the shapes that the newest preview sends to it. */
function recordPreviews() {
  window.Worker = class extends Worker {
    constructor(...options: ConstructorParameters<typeof Worker>) {
      super(...options);
      const frames: number[][] = [];
      this.addEventListener('message', ({ data: { first, shapes } }) => {
        if (!shapes) return;
        frames.splice(first, Infinity, ...shapes.map((shape: Float32Array) => [...shape]));
        Object.assign(window, { previewed: frames });
      });
    }
  };
}

/** The top of the scale that fits one frame of the fixture's model. */
function forceScale(project: Project, frame: number): number {
  const { cloth } = project.resolved();
  const size = cloth.mesh.positions.length;
  const [learned, reference] = [
    rollout(project, 'finished', 'random'),
    referenceFrames(project, 'random'),
  ].map((source) => {
    const [frames] = source.blocks();
    return [2, 1, 0].map((back) =>
      frames.subarray((frame - back) * size, (frame - back + 1) * size),
    );
  });
  const energy = new ClothEnergy(cloth);
  energy.setFrame(frame);
  return roundUp(bulkOf(leftoverForces(energy, learned, reference)));
}

describe('a measured fabric in the window', () => {
  const walk = useWalk(async ({ client }) => {
    const source = { fileName: 'napkin.obj', scale: 0.01, up: 'y' } as const;
    const { scene } = await client.upload(
      'createFromMesh',
      source,
      Buffer.from(napkinObj(SIDE, true)),
    );
    const grasps = [
      { name: 'left', vertices: [1] },
      { name: 'right', vertices: [SIDE] },
    ];
    const motion = { kind: 'back-and-forth', axis: 'y', amplitude: 0.05 };
    const sequences = [{ name: 'sway', frames: FRAMES, motion }];
    // The preview leaves self-collision out.
    const changes = { grasps, sequences, selfCollision: false };
    await client.post('replaceScene', { scene: parseScene({ ...scene, ...changes }) });
  });
  const author = new AuthorPage(walk);
  const material = () => author.stored((scene) => scene.material);

  async function previewed(): Promise<Float32Array> {
    const { app } = walk;
    await app.page.evaluate('previewed = []');
    await app.goTo('Motion');
    await expect.poll(() => app.page.evaluate('previewed.length'), PATIENCE).toBe(FRAMES);
    await app.sees('Simulate to store these frames.');
    const frames = Float32Array.from(await app.page.evaluate<number[]>('previewed.flat()'));
    await app.goTo('Cloth');
    return frames;
  }

  it('previews the very frames that are then stored, on the grain of the UVs', async () => {
    const { app, service } = walk;
    await app.page.evaluate(recordPreviews);
    await app.goTo('Cloth');
    await app.choose('Grain', 'Along a direction');
    await material().toEqual({ fabric: 'woven-cotton', grain: [0.707, 0.707, 0] });
    await app.type('Warp X', '0');
    const straight = await previewed();
    await app.choose('Grain', 'Automatic');
    const onBias = await previewed();
    await runJob(service, { kind: 'simulate' });
    const stored = new Float32Array(
      await service.client.get('frames', { sequence: 'sway', first: 0, count: FRAMES }),
    );
    expect(onBias).toHaveLength(stored.length);
    expect(largestDifference(onBias, stored)).toBeLessThan(1e-6);
    expect(largestDifference(straight, stored)).toBeGreaterThan(5e-3);
  });

  it('changes one number of a fabric, and keeps the others', async () => {
    const { app } = walk;
    await app.choose('Fabric', 'Denim');
    for (const section of ['Stiffness', 'Damping and drag']) await app.button(section).click();
    await app.type('Warp bend', '0.0002');
    await app.type('Added mass', '0.3');
    await author
      .stored((scene) => resolveMaterial(scene.material))
      .toEqual({ ...FABRICS.denim, bend: 2e-4, addedMass: 0.3 });
    expect(await app.field('Fabric').locator(':checked').textContent()).toBe('Denim, changed');
    expect(await app.field('Poisson ratio').count()).toBe(0);
    await author.expectAccessible();

    await app.choose('Model', 'Mass-spring');
    await app.field('Stretch').waitFor();
    for (const label of ['Weft bend', 'Internal damping', 'Grain'])
      expect(await app.field(label).count()).toBe(0);
    await author.press('Control+z');
    expect(await author.find('.grain-marks').count()).toBe(0);
    await app.field('Grain').focus();
    await author.find('.grain-marks').waitFor();
  });

  it('makes a fabric from a scale and a ruler, in one edit', async () => {
    const { app } = walk;
    await app.button('Solver').click();
    await app.choose('Integrator', 'Backward Euler');
    await author.stored(({ integrator }) => integrator).toBe('euler');
    const before = await author.scene();
    await app.button('Measure your fabric…').click();
    await app.sees('Enter the size and the mass');
    await app.field('Most like').selectOption('Towelling');
    await app.button('One strip').click();
    const readings = {
      Width: 50,
      Length: 90,
      Mass: 189,
      'Warp overhang': '4,8',
      'Weft overhang': 4.1,
      'Strip width': 5,
      'Strip length': 20,
      'Strip load': 500,
      'Strip loaded': 21.3,
    };
    for (const [label, value] of Object.entries(readings)) await app.field(label).fill(`${value}`);
    await app.page.keyboard.press('Tab');
    await app.sees('420 g/m²');
    await author.expectAccessible();
    await app.button('Use this fabric').click();
    await material().toEqual({
      fabric: 'towelling',
      density: 0.42,
      bendingLength: 0.024,
      weftBendingLength: 0.0205,
      stretchTest: { width: 0.05, length: 0.2, mass: 0.5, extension: 0.013 },
    });
    expect((await author.scene()).integrator).toBe('accurate');
    await app.button('Undo measure fabric').click();
    await author.stored((scene) => scene).toEqual(before);
  });

  it("colours by the force beyond the reference's, and offers none without a reference", async () => {
    const { app, service, folder } = walk;
    const path = copyOfFixture(folder);
    const top = await Project.use(path, (project) => forceScale(project, 35));
    await service.client.post('openProject', { path });
    await app.outlineRow('finished').click();
    await app.goTo('Inspect');
    await app.outlineRow('random').click();
    await app.goTo('Inspect');
    if (await app.button('Pause').count()) await app.button('Pause').click();
    // The sphere has moved by now. Where it began, it would press with thousands of newtons.
    await app.type('Frame', '35');
    await app.button('Force').click();
    await app.sees("Force beyond the reference's, N");
    await expect.poll(() => app.field('Scale top').inputValue().then(Number), PATIENCE).toBe(top);
    await app.button('Live').click();
    await app.button('Force').waitFor({ state: 'detached' });
    expect(await app.button('Strain').count()).toBe(1);
  });
});
