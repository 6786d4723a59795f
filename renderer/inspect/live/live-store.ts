import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { along, subtract, type Point } from '../../../core/linalg/vector3.ts';
import type { RangeGroup } from '../../../core/runtime/index.ts';
import { MAX_FRAMES } from '../../../core/scene/fields.ts';
import { addSequence } from '../../motion/motion-edits.ts';
import { usePlayback } from '../../playback/playback-store.ts';
import { useProject } from '../../project/project-store.ts';
import { service } from '../../project/service.ts';
import { useNotices } from '../../shell/notices-store.ts';
import { useEachFrame } from '../../ui/use-each-frame.ts';
import { useColoring } from '../../coloring/coloring-store.ts';
import { useInspection } from '../inspection-store.ts';
import { useModel } from '../model-store.ts';
import { LiveCloth } from './live-cloth.ts';
import { recordingColumns, recordingTable } from './recorded-motion.ts';

/** A warning about one jerk stays long enough to be read. */
const WARNING_SECONDS = 1.5;

/** The learned cloth under the user's hand, and the recording of what the hand did. */
export const useLive = defineStore('live', () => {
  const [project, playback, notices] = [useProject(), usePlayback(), useNotices()];
  const [inspection, model, coloring] = [useInspection(), useModel(), useColoring()];
  const cloth = computed(() => (inspection.activeMode === 'live' ? model.cloth : undefined));

  const player = shallowRef<LiveCloth>();
  const frames = shallowRef<readonly Float32Array[]>([]);
  /** Where the user wants each grasp. */
  const targets = shallowRef<readonly Point[]>([]);
  const outOfRange = shallowRef<readonly RangeGroup[]>([]);
  const warnedUntil = new Map<RangeGroup, number>();
  let recording: Point[][] | undefined;
  let recordedIn: string | undefined;
  /** Undefined unless recording. */
  const recordedSeconds = ref<number>();
  /** The sequence that the last recording became. */
  const savedAs = ref<string>();

  const center = computed(() =>
    targets.value.reduce((sum, at) => along(sum, at, 1 / targets.value.length), [0, 0, 0]),
  );

  function reset(): void {
    player.value = cloth.value && new LiveCloth(cloth.value);
    frames.value = player.value?.frames ?? [];
    targets.value = player.value?.grasps ?? [];
    warnedUntil.clear();
    outOfRange.value = [];
  }

  function moveGrasp(index: number, to: Point): void {
    targets.value = targets.value.with(index, to);
  }

  function moveAll(to: Point): void {
    const shift = subtract(to, center.value);
    targets.value = targets.value.map((at) => along(at, shift));
  }

  /** A sequence starts from rest, so the cloth goes back there. */
  function startRecording(): void {
    reset();
    recording = [[...targets.value]];
    recordedIn = project.state?.path;
    recordedSeconds.value = 0;
    savedAs.value = undefined;
  }

  async function stopRecording(): Promise<void> {
    const [taken, { frameRate, grasps }] = [recording, project.scene];
    recording = recordedSeconds.value = undefined;
    if (!taken || taken.length < 2 || project.state?.path !== recordedIn) return;
    const table = new Blob([recordingTable(taken, frameRate)]);
    const { path } = await service.upload('addFile', { fileName: 'live.csv' }, table);
    const columns = recordingColumns(grasps);
    const edit = addSequence('live', {
      // A new training sequence would put the model out of date.
      role: 'test',
      frames: taken.length,
      motion: { kind: 'file', path, columns, scale: 1, up: 'z', relative: false },
    });
    if (!(await project.edit(edit))) return;
    playback.showSequence(project.scene.sequences.length - 1);
    savedAs.value = project.scene.sequences.at(-1)?.name;
  }

  function tick(seconds: number): void {
    const [live, frameRate] = [player.value, cloth.value?.frameRate];
    if (!live || !frameRate) return;
    live.framesNeeded = coloring.measure === 'force' ? 3 : 1;
    live.advance(seconds, targets.value, (groups) => {
      for (const group of groups) warnedUntil.set(group, live.frame + WARNING_SECONDS * frameRate);
      if (recording && recording.length < MAX_FRAMES) recording.push(live.grasps);
    });
    frames.value = live.frames;
    const warned = [...warnedUntil].flatMap(([group, end]) => (end > live.frame ? [group] : []));
    if (warned.join() !== outOfRange.value.join()) outOfRange.value = warned;
    if (recording) recordedSeconds.value = Math.floor((10 * recording.length) / frameRate) / 10;
    if (recording?.length === MAX_FRAMES) void notices.attempt(stopRecording);
  }

  useEachFrame(() => player.value !== undefined, tick);
  watch(
    cloth,
    () => {
      // Leaving the mode keeps what was recorded.
      if (recording) void notices.attempt(stopRecording);
      reset();
    },
    { immediate: true },
  );

  return {
    frames,
    frame: computed(() => (frames.value.length > 0 ? player.value?.frame : 0)),
    targets,
    center,
    outOfRange,
    recordedSeconds,
    savedAs,
    reset,
    moveGrasp,
    moveAll,
    startRecording,
    stopRecording,
  };
});
