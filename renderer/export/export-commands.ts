import { Download } from '@lucide/vue';
import { useCommands } from '../commands/registry.ts';
import { useModel } from '../inspect/model-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useExport } from './export-store.ts';

export function useExportCommands(): void {
  const [project, selection, model, form] = [useProject(), useSelection(), useModel(), useExport()];
  const run = (): string => selection.run?.name ?? '';
  const busy = (): string | undefined => form.cancel && 'Another export is under way.';

  function framesObstacle(): string | undefined {
    if (!selection.sequenceState) return 'Add a sequence in Motion first.';
    if (form.source === 'learned') return model.obstacle;
    const wanted = form.scope === 'all' ? project.current.sequences : [selection.sequenceState];
    const missing = wanted.find(({ status }) => status !== 'done');
    return missing && `Simulate ${missing.name} first.`;
  }

  function tableObstacle(): string | undefined {
    if (!selection.run) return 'Train a model first.';
    const isThere = form.table === 'losses' || selection.run.model?.evaluation;
    return isThere ? undefined : 'Score the model in Inspect first.';
  }

  function fetchFrames(signal: AbortSignal): Promise<File> {
    const choice = {
      format: form.frameFormat,
      run: form.source === 'learned' ? run() : undefined,
      originalMesh: form.mesh === 'original',
    };
    const sequence = selection.sequence?.name ?? '';
    return form.scope === 'all'
      ? service.file('datasetFile', choice, signal)
      : service.file('sequenceFile', { ...choice, sequence }, signal);
  }

  useCommands([
    {
      id: 'export.model',
      title: 'Export model',
      icon: Download,
      blockedBy: () => (selection.run?.model ? busy() : 'Train a model to the end first.'),
      run: () =>
        form.save((signal) =>
          service.file(
            'model',
            {
              run: run(),
              format: form.modelFormat,
              folds: form.modelFormat !== 'onnx' || form.folds,
            },
            signal,
          ),
        ),
    },
    {
      id: 'export.frames',
      title: 'Export frames',
      icon: Download,
      blockedBy: () => framesObstacle() ?? busy(),
      run: () => form.save(fetchFrames),
    },
    {
      id: 'export.poses',
      title: 'Export poses',
      icon: Download,
      blockedBy: () => (selection.sequence ? busy() : 'Add a sequence in Motion first.'),
      run: () =>
        form.save((signal) =>
          service.file('poseTable', { sequence: selection.sequence?.name ?? '' }, signal),
        ),
    },
    {
      id: 'export.table',
      title: 'Export table',
      icon: Download,
      blockedBy: () => tableObstacle() ?? busy(),
      run: () =>
        form.save((signal) => service.file('runTable', { run: run(), table: form.table }, signal)),
    },
  ]);
}
