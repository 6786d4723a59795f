import type { Command } from 'commander';
import { checkHealth } from '../../jobs/simulation/check-health.ts';
import { resolveMaterial } from '../../materials/specs.ts';
import { oneLine } from '../../project/file-errors.ts';
import { projectState } from '../../project/project-state.ts';
import { Project } from '../../project/project.ts';
import type { RunState, SequenceState } from '../../project/state.ts';
import type { Scene } from '../../scene/schema.ts';
import { listHealth } from '../health.ts';
import { addCommand, counted, type OutputOptions, printResult, warnOfScene } from '../output.ts';

function line(kind: string, name: string, facts: (string | false | undefined)[]): string {
  return `${kind} ${JSON.stringify(name)}: ${oneLine(facts.filter(Boolean).join(', '))}`;
}

function physicsLine({ material, integrator = 'euler' }: Scene): string {
  return `physics: ${resolveMaterial(material).model} material, ${integrator} integrator`;
}

function sequenceLine(sequence: SequenceState): string {
  const { name, status, framesDone, frames, unconverged, error, health } = sequence;
  const missed = unconverged > 0 && `${unconverged} unconverged`;
  const problems = health?.problems.length ?? 0;
  const verdict =
    status === 'done' && !health
      ? 'unreadable, so not checked'
      : problems > 0 && counted(problems, 'problem');
  return line('sequence', name, [status, `${framesDone}/${frames} frames`, missed, verdict, error]);
}

function runLine({ name, status, step, totalSteps, outOfDate, model, error }: RunState): string {
  const kept = model && status !== 'finished' && 'earlier model kept';
  const steps = `step ${step}/${totalSteps}`;
  return line('model', name, [status, steps, outOfDate && 'out of date', kept, error]);
}

export function addStatus(program: Command): void {
  addCommand(program, 'status', "list a project's sequences and models")
    .argument('<project>', 'the project file')
    .action(async (file: string, options: OutputOptions) => {
      const state = await Project.use(file, async (project) => {
        const health = await checkHealth(project, undefined);
        return { ...projectState(project), ...health };
      });
      warnOfScene(state.warnings);
      listHealth(state);
      const lines = [
        `${file}: ${state.mesh.vertices} vertices`,
        physicsLine(state.scene),
        ...state.sequences.map(sequenceLine),
        ...state.runs.map(runLine),
      ];
      printResult(options, state, lines.join('\n'));
    });
}
