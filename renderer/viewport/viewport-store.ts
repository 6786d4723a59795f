import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { type Box, boxAround, boxCorners, boxDiagonal, grownBox } from '../../core/linalg/box.ts';
import type { Point } from '../../core/linalg/vector3.ts';
import { HOME_VIEW, type OrbitView, type Pixel } from '../../core/view/orbit-view.ts';

const AXIS_VIEWS: Record<string, [yaw: number, pitch: number]> = {
  x: [Math.PI / 2, 0],
  y: [0, 0],
  z: [0, Math.PI / 2],
};
/** Of the subject's size: the room left around a framed selection, which may be one point. */
const SELECTION_MARGIN = 0.08;
/** Radians. A wider lens would see each copy from another side, and make equal shapes differ. */
const COMPARING_FIELD_OF_VIEW = 0.06;
/** Of a copy's width. */
const COPY_SPACING = 1.15;

/** What the viewport's layers and overlays share. */
export const useViewport = defineStore('viewport', () => {
  const view = shallowRef(HOME_VIEW);
  /** What the current step shows, which the camera frames and the ground lies under. */
  const outline = shallowRef<readonly Point[]>([
    [0, 0, 0],
    [1, 1, 1],
  ]);
  const subject = computed((): Box => boxAround(outline.value.flat()));
  /** How many of it stand side by side, about the middle. */
  const copies = ref(1);
  const wireframe = ref(false);
  /** What is selected in the current step. */
  const selectedPoints = shallowRef<() => readonly Point[]>();
  const element = shallowRef<HTMLElement>();
  /** The camera keeps the subject framed until the user moves it. */
  let isFraming = true;

  function frameSubject(): void {
    isFraming = true;
    const { width } = view.value.orbit;
    const share = view.value.with({ width: width / copies.value });
    view.value = share.framingPoints(outline.value).with({ width });
  }

  const span = computed(() => view.value.spanOf(outline.value));
  /** Metres across the screen, from one copy to the next. */
  const spacing = computed(
    () => COPY_SPACING * Math.max(span.value.sides[0], 0.7 * span.value.sides[1]),
  );

  function moveCamera(next: OrbitView): void {
    isFraming = false;
    view.value = next;
  }

  function framePoints(points: readonly Point[], marginShare: number = SELECTION_MARGIN): void {
    if (points.length === 0) return frameSubject();
    const margin = marginShare * boxDiagonal(subject.value);
    const cubes = points.flatMap((point) =>
      boxCorners(grownBox({ min: point, max: point }, margin)),
    );
    moveCamera(view.value.framingPoints(cubes));
  }

  /** From that side or, if the camera is there already, from the other. */
  function lookAlong(axis: string): void {
    const [yaw, pitch] = AXIS_VIEWS[axis];
    const { orbit } = view.value;
    if (orbit.yaw !== yaw || orbit.pitch !== pitch) lookFrom(yaw, pitch);
    else lookFrom(pitch === 0 ? yaw + Math.PI : yaw, -pitch);
  }

  function show(points: readonly Point[], count: number): void {
    [outline.value, copies.value] = [points, count];
    const fieldOfView = count > 1 ? COMPARING_FIELD_OF_VIEW : HOME_VIEW.orbit.fieldOfView;
    isFraming ||= fieldOfView !== view.value.orbit.fieldOfView;
    view.value = view.value.with({ fieldOfView });
    if (isFraming) frameSubject();
  }

  function resize(width: number, height: number): void {
    view.value = view.value.with({ width, height });
    if (isFraming) frameSubject();
  }

  function lookFromHome(): void {
    lookFrom(HOME_VIEW.orbit.yaw, HOME_VIEW.orbit.pitch);
  }

  function lookFrom(yaw: number, pitch: number): void {
    view.value = view.value.with({ yaw, pitch });
    frameSubject();
  }

  function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left = 0, top = 0 } = element.value?.getBoundingClientRect() ?? {};
    return { x: clientX - left, y: clientY - top };
  }

  return {
    view,
    subject,
    copies,
    spacing,
    middle: computed(() => span.value.middle),
    wireframe,
    element,
    frameSubject,
    moveCamera,
    show,
    resize,
    selectedPoints,
    framePoints,
    lookAlong,
    lookFrom,
    lookFromHome,
    pixelOf,
  };
});
