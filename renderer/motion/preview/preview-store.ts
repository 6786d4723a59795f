import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { GraspTrack } from '../../../core/scene/grasps/grasp-poses.ts';
import { isAimed } from '../../../core/scene/motions/picks.ts';
import { startOnTrack } from '../../../core/scene/starts/start.ts';
import { useCloth } from '../../cloth/simulated-cloth.ts';
import { useJobs } from '../../jobs/jobs-store.ts';
import { useSequence } from '../../playback/sequence-store.ts';
import { useProject } from '../../project/project-store.ts';
import { useSelection } from '../../shell/selection-store.ts';
import { wouldOnlyFall } from '../falling.ts';
import { useNewSequence } from '../new-sequence-store.ts';
import { useTrack } from '../track-store.ts';
import { SimulatorThread, thinnedObstacle, thinnedTrack } from './simulator-thread.ts';

interface PreviewShape {
  readonly positions: Float32Array;
  /** The motion that it followed, which an edit may have changed since. */
  readonly track: GraspTrack;
}

const SHORTCUTS = {
  euler: { stepsPerSecond: 20, leastTolerance: 0.1 },
  // It would only cut longer steps up again, so little is saved by giving up the real frames.
  accurate: { stepsPerSecond: 60, leastTolerance: 0 },
};
const MOST_SECONDS = 60;
const MOST_BYTES = 128 * 2 ** 20;
export const MOST_PREVIEW_VERTICES = 20_000;

/** The selected motion, simulated in the page, without self-collision and with some shortcuts. */
export const usePreview = defineStore('preview', () => {
  const [project, selection, jobs, shown] = [useProject(), useSelection(), useJobs(), useTrack()];
  const [cloth, newSequence, stored] = [useCloth(), useNewSequence(), useSequence()];
  const isOn = ref(true);
  const thread = shallowRef<SimulatorThread>();
  /** One for each step. After an edit the old ones stay until they are replaced, so as not to flash. */
  const shapes = shallowRef<readonly PreviewShape[]>([]);
  const freshSteps = ref(0);
  const hasDiverged = ref(false);

  const shortcuts = computed(() => SHORTCUTS[project.scene.integrator ?? 'euler']);
  const stride = computed(() =>
    Math.max(1, Math.round(project.scene.frameRate / shortcuts.value.stepsPerSecond)),
  );
  /** Whether the frames are those that a simulation will store. */
  const isExact = computed(
    () =>
      stride.value === 1 &&
      project.scene.tolerance >= shortcuts.value.leastTolerance &&
      !project.scene.selfCollision,
  );
  const isEdited = computed(() => shown.sequence !== selection.sequence);
  /** It starts from a frame, or goes to cloth, that only a simulation can give. */
  const lacksStart = computed(() => {
    const { sequence } = selection;
    return stored.awaitsStart && !!sequence && (!!sequence.start || isAimed(sequence.motion));
  });
  const isWanted = computed(
    () =>
      isOn.value &&
      selection.step === 'motion' &&
      !!selection.sequence &&
      !selection.sequence.recording &&
      !lacksStart.value &&
      !wouldOnlyFall(project.scene) &&
      project.current.mesh.vertices <= MOST_PREVIEW_VERTICES &&
      (isEdited.value || selection.sequenceState?.status !== 'done') &&
      // A real simulation, or the timing of one, needs the cores.
      !jobs.simulation &&
      !newSequence.isMultiplying,
  );

  watch(
    () => (isWanted.value ? cloth.value : undefined),
    (exact, _, onCleanup) => {
      shapes.value = [];
      thread.value =
        exact &&
        new SimulatorThread({
          ...exact,
          obstacles: exact.obstacles.map((obstacle) => thinnedObstacle(obstacle, stride.value)),
          selfCollision: false,
          frameRate: exact.frameRate / stride.value,
          tolerance: Math.max(shortcuts.value.leastTolerance, exact.tolerance),
        });
      const started = thread.value;
      onCleanup(() => started?.dispose());
    },
  );
  watch(
    () => selection.sequenceIndex,
    () => (shapes.value = []),
  );
  watch(
    () => [thread.value, thread.value && shown.track, stored.startShape] as const,
    ([simulator, track, shape]) => {
      [freshSteps.value, hasDiverged.value] = [0, false];
      if (!simulator || !track || track.graspCount !== cloth.value?.grasps.length) return;
      const isOwn = !!selection.sequence?.start;
      if (isOwn && !shape) return;
      const start = shape && (isOwn ? startOnTrack(shape, track) : { shape });
      const most = Math.min(
        MOST_SECONDS * shortcuts.value.stepsPerSecond,
        Math.floor(MOST_BYTES / (12 * project.current.mesh.vertices)),
      );
      simulator.run(
        thinnedTrack(track, stride.value, most),
        (reply) => {
          const made = reply.shapes.map((positions) => ({ positions, track }));
          const replaced = reply.hasDiverged ? Infinity : reply.shapes.length;
          shapes.value = shapes.value.toSpliced(reply.first, replaced, ...made);
          freshSteps.value = reply.first + reply.shapes.length;
          hasDiverged.value = reply.hasDiverged;
        },
        start,
      );
    },
  );

  /** That frame, blended between two steps, or else the last one before it that the preview has reached. */
  function nearest(wanted: number): (PreviewShape & { frame: number }) | undefined {
    const step = Math.min(wanted / stride.value, shapes.value.length - 1);
    const [from, to] = [Math.floor(step), Math.ceil(step)].map((at) => shapes.value.at(at));
    if (!from || !to || from.track !== to.track)
      return from && { ...from, frame: Math.floor(step) * stride.value };
    const positions = from.positions.map(
      (value, at) => value + (step % 1) * (to.positions[at] - value),
    );
    return { positions, track: to.track, frame: Math.round(step * stride.value) };
  }

  const framesDone = computed(() => Math.max(0, freshSteps.value - 1) * stride.value);
  return { isOn, isWanted, isExact, isEdited, lacksStart, hasDiverged, framesDone, nearest };
});
