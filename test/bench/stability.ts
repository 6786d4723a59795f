// Very long rollouts on fresh motions, and then with the grasps held still.
import { EXAMPLES } from '../../core/examples/examples.ts';
import { meshEdges } from '../../core/mesh/topology.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { parseScene, type Scene } from '../../core/scene/schema.ts';
import { autoRun } from './auto.ts';
import { figure, print } from './report.ts';
import { dataset, shakeFiles, shakeScene } from './shake.ts';
import { shakenTshirt } from './shaken-tshirt.ts';

const FRAMES = 20_000;
const QUARTER = FRAMES / 4;
const SEEDS = [1001, 1002, 1003];
const STILL_FRAMES = 1800;
/** A reference that starts from the learned shape gets this long to forget it. */
const LEAD = 200;

function scenes(): { name: string; scene: Scene; checkedFrames: number }[] {
  const examples = ['towel', 'holes', 'ball'].map((name) => {
    const { scene } = EXAMPLES.find(
      (example) => example.name === name,
    ) as (typeof EXAMPLES)[number];
    const { material } = shakeScene(2);
    const mesh =
      scene.mesh.kind === 'sheet' ? { ...scene.mesh, roundHoles: undefined } : scene.mesh;
    return {
      name,
      scene: { ...scene, mesh, material, integrator: undefined, selfCollision: false },
      checkedFrames: QUARTER,
    };
  });
  const scene = shakenTshirt();
  if (!scene) return examples;
  // Its reference is too slow to run throughout, so it joins for the end of each quarter.
  return [...examples, { name: 'tshirt', scene, checkedFrames: 500 }];
}

function meanStrain(positions: Float32Array, rest: Float64Array, edges: Uint32Array) {
  const length = (points: ArrayLike<number>, at: number) =>
    Math.hypot(
      ...[0, 1, 2].map((axis) => points[3 * edges[at] + axis] - points[3 * edges[at + 1] + axis]),
    );
  let sum = 0;
  for (let at = 0; at < edges.length; at += 2)
    sum += Math.abs(length(positions, at) / length(rest, at) - 1);
  return (200 * sum) / edges.length;
}

function rollOut(learned: LearnedCloth, cloth: Cloth, seed: number, checkedFrames: number) {
  const [spec] = parseScene({
    ...EXAMPLES[0].scene,
    sequences: [{ name: 'long', role: 'test', frames: FRAMES, motion: { kind: 'random', seed } }],
  }).sequences;
  const track = sampleMotion(spec, cloth, shakeFiles);
  const edges = meshEdges(cloth.mesh);
  const reference = new ClothSimulator(cloth);
  const quarters = [0, 1, 2, 3].map(() => ({ squares: 0, count: 0, strain: 0 }));
  const [twoBack, oneBack] = [0, 1].map(() => Float32Array.from(cloth.mesh.positions));
  const advance = (poses: Float64Array) => {
    twoBack.set(oneBack);
    oneBack.set(learned.positions);
    return learned.step(poses);
  };
  learned.reset();
  for (let frame = 1; frame < FRAMES; frame++) {
    const positions = advance(posesAt(track, frame));
    const quarter = quarters[Math.floor(frame / QUARTER)];
    if (frame % 50 === 25)
      quarter.strain += meanStrain(positions, cloth.mesh.positions, edges) / (QUARTER / 50);
    const joined = (frame % QUARTER) - (QUARTER - checkedFrames);
    if (joined === 0 && checkedFrames < QUARTER) reference.restart(twoBack, oneBack);
    if (joined >= 0) reference.step(posesAt(track, frame));
    if (joined < (checkedFrames < QUARTER ? LEAD : 0)) continue;
    quarter.squares += sumOfSquaredErrors(positions, reference.positions);
    quarter.count += positions.length;
  }
  for (let frame = 0; frame < STILL_FRAMES; frame++) advance(posesAt(track, FRAMES - 1));
  const speed =
    cloth.frameRate *
    rmsMillimetres(sumOfSquaredErrors(learned.positions, oneBack), oneBack.length);
  return {
    errors: quarters.map(({ squares, count }) => rmsMillimetres(squares, count)),
    strains: quarters.map(({ strain }) => strain),
    speed,
  };
}

export async function benchStability() {
  for (const { name, scene, checkedFrames } of scenes()) {
    const data = await dataset(name, scene);
    const learned = LearnedCloth.load((await autoRun(name, scene)).bytes);
    for (const seed of SEEDS) {
      const { errors, strains, speed } = rollOut(learned, data.cloth, seed, checkedFrames);
      print({
        work: `20,000 frames, ${name}, motion ${seed}`,
        measured: `M_rms by quarter ${errors.map(figure).join(', ')} mm`,
        baseline: `strain by quarter ${strains.map(figure).join(', ')} %`,
        result: `${figure(speed)} mm/s after 30 s still`,
      });
    }
  }
}
