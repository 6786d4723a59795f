import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { Keyframe } from '../../core/scene/schema.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { along, minus, type Point, toMillimetre } from '../viewport/vectors.ts';
import { isKeyAt, type KeyPlace, setKeys } from './motion-edits.ts';

/** Keys at the playhead, for the selected grasp or, with none selected, for all together. */
export const useKeying = defineStore('keying', () => {
  const [project, selection] = [useProject(), useSelection()];
  const [playback, sequence] = [usePlayback(), useSequence()];

  const keys = computed(() => {
    const motion = selection.sequence?.motion;
    return motion?.kind === 'keyframes' ? motion.keys : undefined;
  });
  const place = computed((): KeyPlace => ({
    sequence: selection.sequenceIndex,
    frame: playback.frame,
    grasps: project.scene.grasps
      .filter((_, index) => index === (selection.graspIndex ?? index))
      .map(({ name }) => name),
  }));
  const keysHere = computed(
    () => keys.value?.filter((key) => isKeyAt(key, place.value, playback.frameRate)) ?? [],
  );

  const obstacle = computed(() => {
    if (selection.step !== 'motion' || !keys.value) return 'Select a keyframed sequence in Motion.';
    if (place.value.grasps.length === 0) return 'Add a grasp in Cloth first.';
    if (playback.frame === 0) return 'Frame 0 is the rest shape. Move the playhead to set a key.';
    return undefined;
  });

  /** From rest, at the playhead. A key is read first, since the track lags an edit. */
  function offsetOf(grasp: string): Point {
    const key = keysHere.value.find((each) => each.grasp === grasp);
    if (key) return key.offset;
    const index = project.scene.grasps.findIndex(({ name }) => name === grasp);
    const [rest, now] = [0, playback.frame].map((frame) => sequence.graspsAt(frame).at(index));
    return rest && now ? minus(now, rest) : [0, 0, 0];
  }

  const meanOffset = computed(() => {
    const { grasps } = place.value;
    const add = (sum: Point, grasp: string): Point =>
      along(sum, offsetOf(grasp), 1 / grasps.length);
    return grasps.reduce(add, [0, 0, 0]);
  });

  /** Keys the grasps, `shift` metres from where they are now. */
  function setKey(shift: Point = [0, 0, 0], changes: Partial<Keyframe> = {}): Promise<boolean> {
    const offsets = new Map(place.value.grasps.map((grasp) => [grasp, offsetOf(grasp)]));
    return project.edit(
      setKeys(place.value, (grasp) => ({
        ...changes,
        offset: toMillimetre(along(offsets.get(grasp) ?? [0, 0, 0], shift)),
      })),
    );
  }

  return { keys, place, keysHere, obstacle, meanOffset, setKey };
});
