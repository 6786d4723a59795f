// `npm run bench -- [NAME]...` measures each row beside its baseline. Run it on an idle machine.
import { availableParallelism, cpus } from 'node:os';
import { benchAccuracy } from './accuracy.ts';
import {
  benchAutoContact,
  benchAutoFine,
  benchAutoGarment,
  benchAutoParts,
  benchAutoShake,
} from './auto.ts';
import { benchClosedLoop } from './closed-loop.ts';
import { benchSelfCollision } from './contact.ts';
import { benchDetection, benchGarment, benchTablecloth } from './garment.ts';
import { benchHealth } from './health.ts';
import { benchAutoFrame, benchLearnedFrame } from './learned-frame.ts';
import { benchMemory } from './memory.ts';
import { benchObserve, benchWatchedSwing } from './observe.ts';
import { benchPageMemory } from './page-memory.ts';
import { benchPeers } from './peers.ts';
import { benchPlan } from './plan.ts';
import { benchPose } from './pose.ts';
import { benchPython } from './python.ts';
import { benchOneSequence, benchSimulator, benchThreads } from './simulator.ts';
import { benchSoak } from './soak.ts';
import { benchStability } from './stability.ts';
import { benchStartup } from './startup.ts';
import { benchTradeOff } from './trade-off.ts';
import { benchTrainingStep } from './training-step.ts';
import { benchValidation, VALIDATION } from './validation.ts';
import { benchWindow } from './window.ts';

const SPEED = {
  simulator: benchSimulator,
  threads: benchThreads,
  'one-sequence': benchOneSequence,
  training: benchTrainingStep,
  learned: benchLearnedFrame,
  'auto-frame': benchAutoFrame,
  'self-collision': benchSelfCollision,
  garment: benchGarment,
  detection: benchDetection,
  peers: benchPeers,
  health: benchHealth,
  memory: benchMemory,
  startup: benchStartup,
};
const BENCHMARKS: Record<string, () => unknown> = {
  ...SPEED,
  validation: benchValidation,
  ...VALIDATION,
  tablecloth: benchTablecloth,
  accuracy: benchAccuracy,
  'trade-off': benchTradeOff,
  stability: benchStability,
  pose: benchPose,
  python: benchPython,
  contact: benchAutoContact,
  'auto-shake': benchAutoShake,
  'auto-fine': benchAutoFine,
  'auto-garment': benchAutoGarment,
  'auto-parts': benchAutoParts,
  observe: benchObserve,
  'watched-swing': benchWatchedSwing,
  'closed-loop': benchClosedLoop,
  plan: benchPlan,
  window: benchWindow,
  soak: benchSoak,
  'page-memory': benchPageMemory,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(1);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log('| Work | Measured | Baseline | Result | Target |\n|---|---|---|---|---|');
for (const name of asked.length > 0 ? asked : Object.keys(SPEED)) {
  try {
    await BENCHMARKS[name]();
  } catch (error) {
    // A baseline that is not installed must not hide the other rows.
    console.error(`The ${name} benchmark stopped: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
