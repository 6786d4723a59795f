import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { ModelFormat, SequenceFormat, TableName } from '../../core/export/formats.ts';
import { downloadBlob } from '../ui/download.ts';

/** What the Export step will write. */
export const useExport = defineStore('export', () => {
  const kind = ref<'model' | 'frames' | 'table'>('model');
  const modelFormat = ref<ModelFormat>('safetensors');
  const frameFormat = ref<SequenceFormat>('npy');
  const table = ref<TableName>('losses');
  const source = ref<'reference' | 'learned'>('reference');
  const scope = ref<'one' | 'all'>('one');
  const mesh = ref<'cloth' | 'original'>('cloth');
  /** Stops the export that is under way, if one is. */
  const cancel = ref<() => void>();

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

  return { kind, modelFormat, frameFormat, table, source, scope, mesh, cancel, save };
});
