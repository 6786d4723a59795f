import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { ModelFormat, SequenceFormat, TableName } from '../../core/export/formats.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { downloadBlob } from '../ui/download.ts';

/** What the Export step will write. */
export const useExport = defineStore('export', () => {
  const kind = ref<'model' | 'frames' | 'poses' | 'table'>('model');
  /** For an ONNX graph. Those who load the other formats choose for themselves. */
  const folds = ref(true);
  const frameFormat = ref<SequenceFormat>('npy');
  const table = ref<TableName>('losses');
  const source = ref<'reference' | 'learned'>('reference');
  const scope = ref<'one' | 'all'>('one');
  const mesh = ref<'cloth' | 'original'>('cloth');
  /** Stops the export that is under way, if one is. */
  const cancel = ref<() => void>();

  const selection = useSelection();
  /** What each format can carry of the selected model. Only the Export step needs it. */
  const support = useLoaded(
    () => (selection.step === 'export' ? selection.run?.model?.inputHash : undefined),
    () => service.get('modelSupport', { run: selection.run?.name ?? '' }),
  );
  const wantedFormat = ref<ModelFormat>('safetensors');
  const modelFormat = computed({
    get: () =>
      support.value?.formats[wantedFormat.value].refusal ? 'safetensors' : wantedFormat.value,
    set: (format) => (wantedFormat.value = format),
  });

  /** Not by a link, since a browser would hide why a file was refused. */
  async function save(fetchFile: (signal: AbortSignal) => Promise<File>): Promise<void> {
    const control = new AbortController();
    cancel.value = () => control.abort();
    try {
      const file = await fetchFile(control.signal);
      downloadBlob(file, file.name);
    } catch (error) {
      if (!control.signal.aborted) throw error;
    } finally {
      cancel.value = undefined;
    }
  }

  return {
    kind,
    support,
    modelFormat,
    folds,
    frameFormat,
    table,
    source,
    scope,
    mesh,
    cancel,
    save,
  };
});
