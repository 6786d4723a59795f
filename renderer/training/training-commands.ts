import { BrainCircuit, GitCompareArrows, Play, RefreshCw } from '@lucide/vue';
import type { JobRequest } from '../../core/service/api/routes.ts';
import { describeOwnObstacles } from '../../core/scene/obstacles/unplayable.ts';
import { useCommands } from '../commands/registry.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { simulationObstacle } from '../motion/motion-commands.ts';
import { nameClash, unusedName } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useLosses } from './losses-store.ts';
import { useTrainingDock } from './training-dock-store.ts';
import { useTrainingForm } from './training-form-store.ts';
import { twinsOf, usesPhysics, withoutPhysics } from './twin.ts';

export function useTrainingCommands(): void {
  const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
  const [form, dock] = [useTrainingForm(), useTrainingDock()];
  // It must hear the first losses, whichever step is showing.
  useLosses();

  /** Jobs run in order, so missing frames are simulated first. */
  async function startWithFrames(request: JobRequest & { name: string }): Promise<void> {
    await project.settled();
    if (project.current.sequences.some(({ status }) => status !== 'done')) {
      await jobs.start({ kind: 'simulate' });
    }
    await jobs.start(request);
    selection.selectRun(request.name);
  }

  function trainingObstacle(): string | undefined {
    const obstacle =
      simulationObstacle(project.current) ?? describeOwnObstacles(project.scene.sequences);
    if (obstacle !== undefined) return obstacle;
    if (project.current.unheldPieces.length > 0) return 'Give every piece a grasp in Cloth first.';
    const canLearn = project.scene.sequences.some(({ role }) => role === 'train');
    return canLearn ? undefined : 'Give a sequence the Train role in Motion first.';
  }

  function runObstacle(): string | undefined {
    if (!selection.run) return 'Train a model first.';
    return jobs.ofRun(selection.run.name) ? 'This model is being worked on.' : trainingObstacle();
  }

  /** Unlike the scoring that follows training, this also simulates the rivals. */
  const scoring = {
    blockedBy: () => (selection.run?.model ? runObstacle() : 'Train a model first.'),
    run: () => selection.run && startWithFrames({ kind: 'evaluate', name: selection.run.name }),
  };

  useCommands([
    {
      id: 'run.train',
      title: 'Train model',
      icon: BrainCircuit,
      blockedBy: trainingObstacle,
      async run() {
        const { name, preset, usedChanges } = form;
        await startWithFrames({ kind: 'train', name, preset, settings: usedChanges });
        form.typedName = undefined;
        dock.tab = 'error';
        selection.step = 'train';
      },
    },
    {
      id: 'run.resume',
      title: 'Resume training',
      icon: Play,
      blockedBy: () =>
        selection.run?.status === 'finished' ? 'This model has finished.' : runObstacle(),
      run: () => selection.run && startWithFrames({ kind: 'train', name: selection.run.name }),
    },
    {
      id: 'run.retrain',
      title: 'Train again',
      icon: RefreshCw,
      blockedBy: () =>
        runObstacle() ?? (selection.run?.outOfDate ? undefined : 'This model is up to date.'),
      async run() {
        if (!selection.run) return;
        const { name, preset, settings } = selection.run;
        await startWithFrames({ kind: 'train', name, preset, settings });
        selection.step = 'train';
      },
    },
    {
      id: 'run.twin',
      title: 'Train its twin without physics',
      icon: GitCompareArrows,
      blockedBy() {
        const { run } = selection;
        if (!run) return 'Train a model first.';
        if (!usesPhysics(run.settings) || !project.current.trainsWithPhysics) {
          return 'This model has no physics loss.';
        }
        if (run.outOfDate) return 'Train this model again first.';
        return twinsOf(run, project.current.runs) ? 'It has a twin.' : trainingObstacle();
      },
      async run() {
        if (!selection.run) return;
        const { preset, settings } = selection.run;
        const stem = `${selection.run.name}-no-physics`;
        const name = nameClash(stem, form.takenNames) ? unusedName(stem, form.takenNames) : stem;
        await startWithFrames({ kind: 'train', name, preset, settings: withoutPhysics(settings) });
        dock.tab = 'runs';
        selection.step = 'train';
      },
    },
    {
      id: 'model.runs',
      title: 'Compare runs',
      run() {
        dock.tab = 'runs';
        selection.step = 'train';
      },
    },
    { id: 'run.evaluate', title: 'Score the model', icon: RefreshCw, ...scoring },
    { id: 'run.rivals', title: 'Compare with simulations', icon: GitCompareArrows, ...scoring },
  ]);
}
