<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { extremePoints } from '../../core/linalg/extreme-points.ts';
import { centroid, positionOf } from '../../core/linalg/vector3.ts';
import { HeldVertices, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import CameraMarks from '../cameras/CameraMarks.vue';
import { useColoring } from '../coloring/coloring-store.ts';
import ColorLegend from '../coloring/ColorLegend.vue';
import { useCommands } from '../commands/registry.ts';
import { useHealth } from '../health/health-store.ts';
import { takesNearest } from '../../core/scene/grasps/takings.ts';
import MarkerDots from '../observations/MarkerDots.vue';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import { markersOnTrack } from '../viewport/grasp-markers.ts';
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
import ShapeTask from './ShapeTask.vue';
import { useShownCloth } from './shown-cloth.ts';
import { useSnapping } from './snapping.ts';
import { useTrack } from './track-store.ts';

const [project, selection, playback, viewport] = [
  useProject(),
  useSelection(),
  usePlayback(),
  useViewport(),
];
const [sequence, shown, keying] = [useSequence(), useTrack(), useKeying()];
const [draft, preview, health] = [useDraft(), usePreview(), useHealth()];
const [obstacles, coloring, snapping] = [useObstacles(), useColoring(), useSnapping()];
useSubject({ moving: true, hasGizmo: () => keying.keys !== undefined });

const cloth = useShownCloth(() => playback.frame);
const isPreview = computed(() => cloth.value.origin === 'preview');

const measured = shallowRef<Float32Array>();
watch(
  [cloth, () => coloring.measure],
  ([{ positions, frame }]) => {
    const values = positions && coloring.valuesOf([positions], undefined, { frame });
    coloring.fitTo((measured.value = values));
  },
  { immediate: true },
);

/** They hold the cloth that is drawn, even where that lags behind the playhead or an edit. */
const handles = computed(() =>
  markersOnTrack(project.scene.grasps, cloth.value.track, cloth.value.frame).map((marker) => ({
    ...marker,
    isSelected: keying.chosenGrasps.includes(marker.name),
  })),
);
const moving = computed(() =>
  shown
    .graspsAt(playback.frame)
    .filter(({ name }) => keying.places.some(({ grasp }) => grasp === name))
    .map(({ at }) => at),
);
useSelectedPoints(() => moving.value);
useCommands([
  {
    id: 'view.frameCloth',
    title: 'Frame the cloth as it is now',
    shortcut: 'Shift+F',
    run: () => viewport.framePoints(extremePoints(cloth.value.positions ?? []), 0),
  },
]);

const held = computed(() => shown.cloth && new HeldVertices(shown.cloth));
/** A grasp's own vertices show its turn, which its centre cannot. */
const heldPixels = computed(() => {
  const { track, frame } = cloth.value;
  if (!held.value || !track || handles.value.length === 0) return [];
  const targets = held.value.targets(posesAt(track, Math.min(frame, track.frameCount - 1)));
  // A gripper that takes the nearest cloth may hold any vertices, or none.
  const unheld = shown.cloth?.grasps.filter(
    (grasp, at) => takesNearest(grasp) || handles.value.at(at)?.isOpen,
  );
  const hidden = new Set(unheld?.flatMap(({ vertices }) => vertices));
  return Array.from(held.value.vertices).flatMap((vertex, at) =>
    hidden.has(vertex) ? [] : viewport.view.project(positionOf(targets, at)),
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
  const { origin, frame, track } = cloth.value;
  if (origin === 'simulated') return undefined;
  if (origin === 'out-of-date') return 'Out of date: these frames were made before an edit.';
  if (origin === 'preview') {
    if (sequence.awaitsStart && preview.framesDone === 0) return 'The cloth is settling…';
    if (frame === playback.frame)
      return track === shown.track ? undefined : 'Catching up with the edit…';
    return preview.hasDiverged
      ? `It broke down after frame ${frame}, which is shown. Slow the motion.`
      : `It has only reached frame ${frame}, which is shown.`;
  }
  if (preview.lacksStart) return 'Simulate to see this sequence: its start is not known yet.';
  const isTooFine = project.current.mesh.vertices > MOST_PREVIEW_VERTICES;
  return `Not simulated yet${isTooFine ? ', and too fine to preview' : ''}: the cloth is shown at rest.`;
});
</script>

<template>
  <ClothLayer
    v-if="cloth.positions"
    :positions="cloth.positions"
    :color="isPreview || cloth.origin === 'out-of-date' ? 'provisional' : 'reference'"
    :levels="coloring.levelsOf(measured)"
    textured
  />
  <ObstacleLayer :frame="cloth.frame" of-sequence />
  <ShapeTask
    v-if="selection.sequence?.keepShapeFrom !== undefined"
    :from="selection.sequence.keepShapeFrom"
    :cloth
  />
  <svg class="overlay" aria-hidden="true">
    <HeldDots :pixels="heldPixels" />
    <GraspPaths :grasps="handles" />
    <template v-if="cloth.positions">
      <CameraMarks
        :positions="cloth.positions"
        :obstacles="obstacles.ofSequence"
        :frame="cloth.frame"
      />
      <MarkerDots :positions="cloth.positions" />
    </template>
    <GraspMarkers
      :grasps="handles"
      @select="(index, { shiftKey }) => keying.chooseGrasp(index, shiftKey)"
    />
    <template v-if="!keying.obstacle && !playback.isPlaying && moving.length > 0">
      <MoveGizmo
        v-if="keying.tool === 'move'"
        :at="centroid(moving)"
        :snap="snapping.toPixel"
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
  <ColorLegend />
  <ToolStrip v-if="selection.sequence && selection.step === 'motion'" :tools />
  <ViewportCaption v-if="isPreview || hint" class="row">
    <template v-if="isPreview">
      <span class="swatch" style="background: var(--provisional)" />
      <strong>{{ preview.isExact ? 'Preview.' : 'Preview, low accuracy.' }}</strong>
    </template>
    <span :class="{ muted: isPreview }">{{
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
