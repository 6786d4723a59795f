import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { along, type Point, toMillimetre } from '../../core/linalg/vector3.ts';
import { keyframesPath } from '../../core/scene/motions/keyframes.ts';
import { motionContext } from '../../core/scene/motions/sample.ts';
import type { Keyframe } from '../../core/scene/schema.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { useSelection } from '../shell/selection-store.ts';
import { includesPlace, type KeyPlace, placeOf, replaceKeys } from './key-edits.ts';
import { keyRotation, movedKeys, turnedKeys } from './key-poses.ts';
import { useTrack } from './track-store.ts';

/** Which grasps and keys are chosen in Motion, and the edits that set their keys. */
export const useKeying = defineStore('keying', () => {
  const [project, selection, playback, shown] = [
    useProject(),
    useSelection(),
    usePlayback(),
    useTrack(),
  ];
  const tool = ref<'move' | 'rotate'>('move');
  /** Grasps chosen together. They count while the selected grasp is one of them. */
  const group = shallowRef<readonly string[]>([]);
  const chosenKeys = shallowRef<readonly KeyPlace[]>([]);
  watch([() => selection.sequenceIndex, () => project.state?.path], () => (chosenKeys.value = []));

  const names = computed(() => project.scene.grasps.map(({ name }) => name));
  const chosenGrasps = computed(() => {
    if (selection.graspIndex === undefined) return [];
    const selected = names.value[selection.graspIndex];
    const together = group.value.includes(selected) ? group.value : [selected];
    return names.value.filter((name) => together.includes(name));
  });
  /** At the playhead, for the chosen grasps or, with none chosen, for all together. */
  const places = computed(() =>
    (chosenGrasps.value.length > 0 ? chosenGrasps.value : names.value).map((grasp): KeyPlace => ({
      grasp,
      frame: playback.frame,
    })),
  );

  const keys = computed(() => {
    const motion = selection.sequence?.motion;
    return motion?.kind === 'keyframes' ? motion.keys : undefined;
  });
  const keysAt = (wanted: readonly KeyPlace[]): Keyframe[] =>
    keys.value?.filter((key) => includesPlace(wanted, placeOf(key, playback.frameRate))) ?? [];
  /** What a command on keys works on: those chosen in the timeline, or else those at the playhead. */
  const activeKeys = computed(() => {
    const chosen = keysAt(chosenKeys.value);
    return chosen.length > 0 ? chosen : keysAt(places.value);
  });

  const notKeyable = computed(() => {
    if (selection.step !== 'motion' || !keys.value) return 'Select a keyframed sequence in Motion.';
    return names.value.length === 0 ? 'Add a grasp in Cloth first.' : undefined;
  });
  const obstacle = computed(
    () =>
      notKeyable.value ??
      (playback.frame === 0 ? 'Frame 0 is the start. Move the playhead to set a key.' : undefined),
  );

  /** Of the saved keys, where a drag starts from. */
  const saved = computed(() => {
    const { sequence, sequenceState } = selection;
    if (!shown.cloth || sequence?.motion.kind !== 'keyframes' || sequenceState?.error)
      return undefined;
    const poses = sequence.start && shown.posesOf(0);
    const context = motionContext(sequence, shown.cloth, undefined, { poses });
    return { path: keyframesPath(sequence.motion, context), rests: context.restCenters };
  });

  /** The key at each place, or one that would leave the grasp where it is there. */
  function posedKeys(wanted: readonly KeyPlace[] = places.value): Keyframe[] {
    return wanted.flatMap((place) => {
      const [{ grasp }, time] = [place, place.frame / playback.frameRate];
      const pose = saved.value?.path(time, names.value.indexOf(grasp));
      if (!pose) return [];
      const [offset, rotation] = [toMillimetre(pose.offset), keyRotation(pose.rotation)];
      return keysAt([place]).at(0) ?? { grasp, time, offset, rotation, easing: 'smooth' };
    });
  }

  const setKeys = (added: readonly Keyframe[], label = 'set key'): SceneEdit =>
    replaceKeys(label, selection.sequenceIndex, { added });
  const restOf = (grasp: string): Point =>
    saved.value?.rests[names.value.indexOf(grasp)] ?? [0, 0, 0];

  function chooseGrasps(wanted: readonly string[]): void {
    group.value = wanted;
    chosenKeys.value = [];
    const index = names.value.indexOf(wanted.at(-1) ?? '');
    selection.selectPart(index < 0 ? { kind: 'cloth' } : { kind: 'grasp', index });
  }

  /** @param joins It joins those already chosen, or leaves them. */
  function chooseGrasp(index: number, joins = false): void {
    const [name, before] = [names.value[index], joins ? chosenGrasps.value : []];
    chooseGrasps(
      before.includes(name) ? before.filter((each) => each !== name) : [...before, name],
    );
  }

  function chooseKeys(wanted: readonly KeyPlace[]): void {
    chooseGrasps([...new Set(wanted.map(({ grasp }) => grasp))]);
    chosenKeys.value = wanted;
  }

  return {
    tool,
    keys,
    places,
    chosenGrasps,
    chosenKeys,
    activeKeys,
    notKeyable,
    obstacle,
    keysAt,
    posedKeys,
    setKeys,
    chooseGrasps,
    chooseGrasp,
    chooseKeys,
    /** In the world. */
    positionOf: ({ grasp, offset }: Keyframe): Point => along(restOf(grasp), offset),
    moved: (shift: Point, at?: readonly KeyPlace[]) => setKeys(movedKeys(posedKeys(at), shift)),
    turned: (degrees: Point) => setKeys(turnedKeys(posedKeys(), degrees, restOf)),
  };
});
