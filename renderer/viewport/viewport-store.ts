import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import { HOME_VIEW, type OrbitView, type Pixel } from './orbit-view.ts';
import type { Box } from './vectors.ts';

/** What the viewport's layers and overlays share. */
export const useViewport = defineStore('viewport', () => {
  const view = shallowRef(HOME_VIEW);
  /** What the current step shows, which the camera frames and the ground lies under. */
  const subject = shallowRef<Box>({ min: [0, 0, 0], max: [1, 1, 1] });
  const wireframe = ref(false);
  const element = shallowRef<HTMLElement>();
  /** The camera keeps the subject framed until the user moves it. */
  let isFraming = true;

  function frameSubject(): void {
    isFraming = true;
    view.value = view.value.framing(subject.value);
  }

  function moveCamera(next: OrbitView): void {
    isFraming = false;
    view.value = next;
  }

  function show(box: Box, fieldOfView: number = HOME_VIEW.orbit.fieldOfView): void {
    subject.value = box;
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
    wireframe,
    element,
    frameSubject,
    moveCamera,
    show,
    resize,
    lookFrom,
    lookFromHome,
    pixelOf,
  };
});
