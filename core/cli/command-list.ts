import type { Command } from 'commander';

/** What `selvage --help` says of a command without loading it. A test holds it to the command. */
interface ListedCommand {
  readonly name: string;
  readonly operands: string;
  readonly summary: string;
  /** Gives the function that adds the command to a program. */
  readonly load: () => Promise<(program: Command) => void>;
}

export const COMMANDS: readonly ListedCommand[] = [
  {
    name: 'inspect',
    operands: '<mesh>',
    summary: 'show what import makes of a mesh file',
    load: async () => (await import('./commands/inspect.ts')).addInspect,
  },
  {
    name: 'new',
    operands: '<project>',
    summary: 'create a project, with every file that its scene names copied in',
    load: async () => (await import('./commands/new.ts')).addNew,
  },
  {
    name: 'import',
    operands: '<project> <frames>',
    summary: "add another simulator's frames as a sequence",
    load: async () => (await import('./commands/import.ts')).addImport,
  },
  {
    name: 'simulate',
    operands: '<project>',
    summary: 'run the reference on whatever is missing or out of date',
    load: async () => (await import('./commands/simulate.ts')).addSimulate,
  },
  {
    name: 'fit',
    operands: '<project>',
    summary: 'fit the material to what was seen of the real cloth, or resume that',
    load: async () => (await import('./commands/fit.ts')).addFit,
  },
  {
    name: 'merge',
    operands: '<project> <shards...>',
    summary: 'copy the frames of shards into a project',
    load: async () => (await import('./commands/merge.ts')).addMerge,
  },
  {
    name: 'train',
    operands: '<project>',
    summary: 'train a model, or resume its training',
    load: async () => (await import('./commands/train.ts')).addTrain,
  },
  {
    name: 'submit',
    operands: '<project>',
    summary: 'simulate, merge and train as Slurm jobs, or resume them',
    load: async () => (await import('./commands/submit.ts')).addSubmit,
  },
  {
    name: 'evaluate',
    operands: '<project>',
    summary: 'score a model on frames that it was not trained on',
    load: async () => (await import('./commands/evaluate.ts')).addEvaluate,
  },
  {
    name: 'rollout',
    operands: '<project>',
    summary: "play a model on a sequence's motion, from rest",
    load: async () => (await import('./commands/rollout.ts')).addRollout,
  },
  {
    name: 'pose',
    operands: '<project>',
    summary: "find a model's still shape for some held vertices",
    load: async () => (await import('./commands/pose.ts')).addPose,
  },
  {
    name: 'plan',
    operands: '<project>',
    summary: 'add a sequence that takes some vertices to a goal',
    load: async () => (await import('./commands/plan.ts')).addPlan,
  },
  {
    name: 'export',
    operands: '<project>',
    summary: "write reference frames, poses, a model, or a model's losses or scores",
    load: async () => (await import('./commands/export.ts')).addExport,
  },
  {
    name: 'status',
    operands: '<project>',
    summary: "list a project's sequences and models",
    load: async () => (await import('./commands/status.ts')).addStatus,
  },
  {
    name: 'history',
    operands: '<project>',
    summary: 'list the earlier scenes of a project, or restore one',
    load: async () => (await import('./commands/history.ts')).addHistory,
  },
  {
    name: 'prune',
    operands: '<project>',
    summary: 'delete out-of-date and damaged frames, and give their space back',
    load: async () => (await import('./commands/prune.ts')).addPrune,
  },
  {
    name: 'serve',
    operands: '[project]',
    summary: 'serve the app to a browser on this machine',
    load: async () => (await import('./commands/serve.ts')).addServe,
  },
  {
    name: 'reproduce',
    operands: '[folder]',
    summary: "repeat Tan et al.'s experiments, and write an HTML report",
    load: async () => (await import('./commands/reproduce.ts')).addReproduce,
  },
];
