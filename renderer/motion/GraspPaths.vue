<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '../../core/linalg/vector3.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import { followHandle, shiftReader } from '../viewport/handle-drag.ts';
import { linePath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';
import { includesPlace, type KeyPlace, placeOf } from './key-edits.ts';
import { useKeying } from './keying-store.ts';
import { useTrack } from './track-store.ts';

const MOST_PATH_POINTS = 800;
/** Pixels between the keys that are drawn, and from one to a grasp. The timeline has them all. */
const KEY_SPACING = 20;

const props = defineProps<{ grasps: readonly { at: Point }[] }>();
const [project, shown, viewport] = [useProject(), useTrack(), useViewport()];
const [playback, keying, draft] = [usePlayback(), useKeying(), useDraft()];

const indexOf = (grasp: string): number =>
  project.scene.grasps.findIndex(({ name }) => name === grasp);

const samples = computed(() => {
  const lastFrame = (shown.track?.frameCount ?? 1) - 1;
  const stride = Math.ceil((lastFrame + 1) / MOST_PATH_POINTS);
  return Array.from({ length: Math.ceil(lastFrame / stride) + 1 }, (_, at) => ({
    frame: Math.min(lastFrame, at * stride),
    points: shown.graspsAt(at * stride).map((grasp) => grasp.at),
  }));
});
const paths = computed(() =>
  samples.value[0].points.map((_, grasp) => {
    const pixels = samples.value.map(({ points }) => viewport.view.project(points[grasp]));
    return { name: project.scene.grasps[grasp].name, pixels, line: linePath(pixels) };
  }),
);
const everyKey = computed(() => {
  const motion = shown.sequence?.motion;
  return (motion?.kind === 'keyframes' ? motion.keys : []).flatMap((key) => {
    const place = placeOf(key, playback.frameRate);
    const point = shown.graspsAt(place.frame).at(indexOf(key.grasp))?.at;
    const isInSequence = place.frame > 0 && place.frame <= playback.lastFrame;
    return point && isInSequence ? { place, ...viewport.view.project(point) } : [];
  });
});
const keys = computed(() => {
  const taken = props.grasps.map(({ at }) => viewport.view.project(at));
  return everyKey.value.filter((key) => {
    const isClear = taken.every(({ x, y }) => Math.hypot(x - key.x, y - key.y) > KEY_SPACING);
    if (isClear) taken.push(key);
    return isClear || includesPlace(keying.chosenKeys, key.place);
  });
});

/** Goes to that frame. With keyframes, a drag moves the key there, and sets one if there is none. */
function dragPlace(press: PointerEvent, place: KeyPlace): void {
  const places = includesPlace(keying.chosenKeys, place) ? keying.chosenKeys : [place];
  playback.isPlaying = false;
  playback.seek(place.frame);
  keying.chooseKeys(places);
  const start = shown.graspsAt(place.frame)[indexOf(place.grasp)].at;
  followHandle(press, shiftReader(viewport.view, start), {
    preview: (shift) => draft.preview(shift && keying.moved(shift, places)),
    commit: (shift) => void draft.commit(keying.moved(shift, places)),
  });
}

function frameUnder(event: MouseEvent, grasp: number): number {
  const pointer = viewport.pixelOf(event);
  const gaps = paths.value[grasp].pixels.map(({ x, y }) =>
    Math.hypot(x - pointer.x, y - pointer.y),
  );
  return samples.value[gaps.indexOf(Math.min(...gaps))].frame;
}

function pressPath(press: PointerEvent, grasp: number): void {
  if (keying.notKeyable) return;
  press.stopPropagation();
  const frame = Math.min(playback.lastFrame, Math.max(1, frameUnder(press, grasp)));
  dragPlace(press, { grasp: paths.value[grasp].name, frame });
}
</script>

<template>
  <g
    v-for="({ name, line }, grasp) in paths"
    :key="name"
    :class="['path', { editable: !keying.notKeyable }]"
    :data-path="name"
    @pointerdown.left="pressPath($event, grasp)"
  >
    <path :d="line" class="reach" />
    <path :d="line" class="line" />
  </g>
  <path
    v-for="({ place, x, y }, at) in keys"
    :key="at"
    :class="['key', { chosen: includesPlace(keying.chosenKeys, place) }]"
    :data-key="`${place.grasp} ${place.frame}`"
    :d="`M${x} ${y - 4}l4 4l-4 4l-4 -4z`"
    @pointerdown.left.stop="dragPlace($event, place)"
  />
</template>

<style scoped>
.path {
  fill: none;
  stroke-linejoin: round;
  pointer-events: none;
}
.editable {
  cursor: grab;
  pointer-events: stroke;
}
.reach {
  stroke: transparent;
  stroke-width: 10;
}
.line {
  stroke: var(--grasp);
  stroke-opacity: 0.6;
  stroke-width: 1.5;
}
.editable:hover .line {
  stroke-opacity: 1;
  stroke-width: 2.5;
}
.key {
  fill: var(--viewport);
  stroke: var(--grasp);
  stroke-width: 1.5;
  cursor: grab;
}
.key:hover,
.chosen {
  fill: var(--grasp);
  stroke: var(--text);
}
</style>
