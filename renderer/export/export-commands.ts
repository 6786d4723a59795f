import { Download } from '@lucide/vue';
import { useCommands } from '../commands/registry.ts';
import { useModel } from '../inspect/model-store.ts';
import { service } from '../project/service.ts';
import { useSelection } from '../shell/selection-store.ts';
import { download } from '../ui/download.ts';

export function useExportCommands(): void {
  const [selection, model] = [useSelection(), useModel()];
  const run = (): string => selection.run?.name ?? '';
  const sequence = (): string => selection.sequence?.name ?? '';

  useCommands([
    {
      id: 'export.model',
      title: 'Export model',
      icon: Download,
      blockedBy: () => (selection.run?.model ? undefined : 'Train a model to the end first.'),
      run: () => download(service.url('model', { run: run() })),
    },
    {
      id: 'export.reference',
      title: 'Export reference frames',
      icon: Download,
      blockedBy: () =>
        selection.sequenceState?.status === 'done' ? undefined : 'Simulate the sequence first.',
      run: () => download(service.url('sequenceFile', { sequence: sequence() })),
    },
    {
      id: 'export.rollout',
      title: 'Export learned frames',
      icon: Download,
      blockedBy: () => model.obstacle,
      run: () => download(service.url('sequenceFile', { sequence: sequence(), run: run() })),
    },
  ]);
}
