import { zipSync } from 'fflate';
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import { MAX_CACHE_BYTES } from '../../core/formats/frame-cache.ts';
import { previewTable, type TablePreview } from '../../core/formats/table.ts';
import { MAX_FILE_BYTES } from '../../core/formats/text.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { hasExtension, readFiles } from '../ui/choose-files.ts';
import { addSequence } from './motion-edits.ts';

export const TABLE_EXTENSIONS: readonly string[] = ['.csv', '.tsv', '.txt'];
const DEFAULT_SECONDS = 4;

interface ChosenFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export const useNewSequence = defineStore('new-sequence', () => {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  // Files that the user has chosen, and not yet confirmed.
  const importing = shallowRef<ChosenFile & { readonly table: TablePreview }>();
  const importingFrames = shallowRef<ChosenFile>();
  /** The dialog that makes a dataset is open. */
  const isMultiplying = ref(false);
  /** The one for crumpled starts is. */
  const isCrumpling = ref(false);

  async function importTable(file: File): Promise<void> {
    const { name } = file;
    if (project.scene.grasps.length === 0) throw new Error(`${name}: add a grasp in Cloth first.`);
    importing.value = undefined;
    const [bytes] = await readFiles([file], MAX_FILE_BYTES);
    importing.value = { name, bytes, table: previewTable(bytes, name) };
    selection.step = 'motion';
  }

  /** One file of frames, or an OBJ file for each frame. */
  async function importFrames(files: readonly File[]): Promise<void> {
    const areObj = files.every((file) => hasExtension(file, ['.obj']));
    if (files.length > 1 && !areObj)
      throw new Error('Choose one file of frames, or numbered OBJ files.');
    importingFrames.value = undefined;
    const contents = await readFiles(files, MAX_CACHE_BYTES);
    const [{ name }] = files;
    importingFrames.value = areObj
      ? {
          name: `${name.replace(/[\W_]*\d*\.obj$/i, '') || 'frames'}.zip`,
          bytes: zipSync(Object.fromEntries(files.map((file, at) => [file.name, contents[at]])), {
            level: 1,
          }),
        }
      : { name, bytes: contents[0] };
    selection.step = 'motion';
  }

  /** Adds a sequence and shows it. It has no keys unless `changes` gives it a motion. */
  async function add(stem: string, changes: Partial<SequenceSpec> = {}): Promise<boolean> {
    const edit = addSequence(stem, {
      role: 'train',
      frames: Math.round(DEFAULT_SECONDS * project.scene.frameRate),
      motion: { kind: 'keyframes', keys: [] },
      ...changes,
    });
    if (!(await project.edit(edit))) return false;
    playback.showSequence(project.scene.sequences.length - 1);
    selection.step = 'motion';
    return true;
  }

  return { importing, importingFrames, isMultiplying, isCrumpling, importTable, importFrames, add };
});
