<script setup lang="ts">
import { computed } from 'vue';
import { centroid, positionOf } from '../../core/linalg/vector3.ts';
import { DENSE_VERTICES } from '../../core/mesh/limits.ts';
import { HeldVertices } from '../../core/scene/grasps/grasp-poses.ts';
import CameraMarks from '../cameras/CameraMarks.vue';
import { useHealth } from '../health/health-store.ts';
import { takesNearest } from '../../core/scene/grasps/takings.ts';
import MarkerDots from '../observations/MarkerDots.vue';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import GraspMarkers from '../viewport/GraspMarkers.vue';
import HeldDots from '../viewport/HeldDots.vue';
import MoveGizmo from '../viewport/MoveGizmo.vue';
import ObstacleLayer from '../viewport/ObstacleLayer.vue';
import { useObstacles } from '../viewport/obstacles-store.ts';
import PlaceRings from '../viewport/PlaceRings.vue';
import RotateGizmo from '../viewport/RotateGizmo.vue';
import { useSelectedPoints, useSubject } from '../viewport/subject.ts';
import ToolStrip from '../viewport/ToolStrip.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import GraspPaths from './GraspPaths.vue';
import { useKeying } from './keying-store.ts';
import { MOST_PREVIEW_VERTICES, usePreview } from './preview/preview-store.ts';
import { useTrack } from './track-store.ts';

const [project, selection, playback, viewport] = [
  useProject(),
  useSelection(),
  usePlayback(),
  useViewport(),
];
const [sequence, shown, keying] = [useSequence(), useTrack(), useKeying()];
const [draft, preview, health] = [useDraft(), usePreview(), useHealth()];
const obstacles = useObstacles();
useSubject({ moving: true });

const simulated = useLatest(
  () => [sequence.key, sequence.storedFrames, playback.frame],
  () => sequence.referenceAt(playback.frame),
);
const previewed = computed(() => {
  const isSimulated = simulated.value && !sequence.isOutOfDate && !preview.isEdited;
  return isSimulated ? undefined : preview.shapeAt(playback.frame);
});
const positions = computed(
  () => previewed.value ?? simulated.value ?? sequence.startShape ?? project.mesh?.positions,
);
const isProvisional = computed(() => previewed.value || (simulated.value && sequence.isOutOfDate));

const handles = computed(() =>
  shown.graspsAt(playback.frame).map((at, index) => {
    const { name } = project.scene.grasps[index];
    return { name, at, isSelected: keying.chosenGrasps.includes(name) };
  }),
);
const moving = computed(() =>
  handles.value
    .filter(({ name }) => keying.places.some(({ grasp }) => grasp === name))
    .map(({ at }) => at),
);
useSelectedPoints(() => moving.value);

const held = computed(() => shown.cloth && new HeldVertices(shown.cloth));
/** A grasp's own vertices show its turn, which its centre cannot. */
const heldPixels = computed(() => {
  const poses = shown.posesOf(playback.frame);
  if (!held.value || !poses || handles.value.length === 0) return [];
  const targets = held.value.targets(poses);
  // A gripper that takes the nearest cloth may hold any vertices, or none.
  const roaming = new Set(shown.cloth?.grasps.filter(takesNearest).flatMap((one) => one.vertices));
  return Array.from(held.value.vertices).flatMap((vertex, at) =>
    roaming.has(vertex) ? [] : viewport.view.project(positionOf(targets, at)),
  );
});

const tools = computed(() => ({
  ...(!keying.notKeyable && {
    'edit.moveTool': keying.tool === 'move',
    'edit.rotateTool': keying.tool === 'rotate',
  }),
  'view.preview': preview.isOn,
}));

const hint = computed(() => {
  if (!selection.sequence) return 'Add a sequence to give the grasps a motion.';
  if (keying.keys?.length === 0) {
    return (
      keying.obstacle ??
      `Drag ${keying.tool === 'move' ? 'an arrow' : 'a ring'} to set a key at this frame.`
    );
  }
  if (previewed.value) return undefined;
  if (preview.hasDiverged) return 'The preview broke down before this frame. Slow the motion.';
  if (simulated.value)
    return sequence.isOutOfDate ? 'Out of date: these frames were made before an edit.' : undefined;
  if (preview.lacksStart) return 'Simulate to see this sequence: its start is not known yet.';
  if (preview.isWanted && sequence.awaitsStart) return 'The cloth is settling for the preview…';
  const isTooFine = project.current.mesh.vertices > MOST_PREVIEW_VERTICES;
  return `Not simulated yet${isTooFine ? ', and too fine to preview' : ''}: the cloth is shown at rest.`;
});
</script>

<template>
  <ClothLayer
    v-if="project.mesh && positions"
    :triangles="project.mesh.triangles"
    :positions
    :color="isProvisional ? 'obstacle' : 'reference'"
    :edges="previewed && project.current.mesh.vertices <= DENSE_VERTICES"
  />
  <ObstacleLayer :frame="playback.frame" of-sequence />
  <svg class="overlay" aria-hidden="true">
    <HeldDots :pixels="heldPixels" />
    <GraspPaths />
    <CameraMarks
      v-if="positions"
      :positions
      :obstacles="obstacles.ofSequence"
      :frame="playback.frame"
    />
    <MarkerDots v-if="positions" :positions />
    <GraspMarkers
      :grasps="handles"
      @select="(index, { shiftKey }) => keying.chooseGrasp(index, shiftKey)"
    />
    <template v-if="!keying.obstacle && !playback.isPlaying && moving.length > 0">
      <MoveGizmo
        v-if="keying.tool === 'move'"
        :at="centroid(moving)"
        @preview="draft.preview($event && keying.moved($event))"
        @commit="draft.commit(keying.moved($event))"
      />
      <RotateGizmo
        v-else
        :at="centroid(moving)"
        @preview="draft.preview($event && keying.turned($event))"
        @commit="draft.commit(keying.turned($event))"
      />
    </template>
    <PlaceRings v-if="health.places.length > 0" :view="viewport.view" :places="health.places" />
  </svg>
  <ToolStrip v-if="selection.sequence && selection.step === 'motion'" :tools />
  <ViewportCaption v-if="previewed || hint" class="row">
    <template v-if="previewed">
      <span class="swatch" style="background: var(--obstacle)" />
      <strong>{{ preview.isExact ? 'Preview.' : 'Preview, low accuracy.' }}</strong>
    </template>
    <span :class="{ muted: previewed }">{{
      hint ?? `Simulate ${preview.isExact ? 'to store these' : 'for the real'} frames.`
    }}</span>
  </ViewportCaption>
</template>

<style scoped>
strong {
  font-weight: 600;
  white-space: nowrap;
}
</style>
