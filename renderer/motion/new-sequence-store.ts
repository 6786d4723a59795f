import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { addSequence } from './motion-edits.ts';

const DEFAULT_SECONDS = 4;

export const useNewSequence = defineStore('new-sequence', () => {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  /** A table that the user has chosen, and not yet confirmed. */
  const importing = shallowRef<{ name: string; bytes: Uint8Array<ArrayBuffer> }>();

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

  return { importing, add };
});
