<script setup lang="ts">
import { Focus, Grid3x3, Lightbulb, Scan, Spline } from '@lucide/vue';
import { onMounted, onUnmounted, provide, ref, shallowRef, useTemplateRef, watchEffect } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { useCommands } from '../commands/registry.ts';
import { themeColor } from '../theme/theme.ts';
import { formatSize } from '../ui/format.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import AxesCompass from './AxesCompass.vue';
import { gridSpacing, useGuideGrid } from './ground.ts';
import GroundLayer from './GroundLayer.vue';
import { SCENE_RENDERER } from './layer.ts';
import LightingLayer from './LightingLayer.vue';
import { useLook } from './look/look-store.ts';
import MissingWebGl from './MissingWebGl.vue';
import { SceneRenderer } from './scene-renderer.ts';
import { useViewport } from './viewport-store.ts';

const [viewport, look, guideGrid] = [useViewport(), useLook(), useGuideGrid()];
const pane = useTemplateRef<HTMLElement>('pane');
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const renderer = shallowRef<SceneRenderer>();
const [lacksWebGl, isSlow] = [ref(false), ref(false)];
provide(SCENE_RENDERER, renderer);
viewport.lookFromHome();

const resizing = new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.height > 0) viewport.resize(contentRect.width, contentRect.height);
});

onMounted(() => {
  if (!pane.value || !canvas.value) return;
  viewport.element = pane.value;
  resizing.observe(pane.value);
  try {
    renderer.value = new SceneRenderer(canvas.value, (slow) => (isSlow.value = slow));
  } catch {
    lacksWebGl.value = true;
  }
});
onUnmounted(() => {
  resizing.disconnect();
  renderer.value?.dispose();
});
watchEffect(() => renderer.value?.setView(viewport.view));
watchEffect(() => renderer.value?.setBackground(themeColor('viewport')));

function navigate(press: PointerEvent): void {
  const start = viewport.view;
  const pans = press.shiftKey || press.button === 2;
  followDrag(press, {
    move({ clientX, clientY }) {
      const [dx, dy] = [clientX - press.clientX, clientY - press.clientY];
      viewport.moveCamera(pans ? start.panned(dx, dy) : start.turned(dx, dy));
    },
  });
}

function zoom(wheel: WheelEvent): void {
  viewport.moveCamera(viewport.view.zoomed(Math.exp(wheel.deltaY / 1000), viewport.pixelOf(wheel)));
}

useCommands([
  { id: 'view.frame', title: 'Frame all', icon: Scan, shortcut: 'F', run: viewport.frameSubject },
  {
    id: 'view.wireframe',
    title: 'Wireframe',
    icon: Grid3x3,
    shortcut: 'W',
    run: () => (viewport.wireframe = !viewport.wireframe),
  },
  {
    id: 'view.smooth',
    title: 'Smooth the mesh',
    icon: Spline,
    shortcut: 'S',
    run: () => (look.isSmooth = !look.isSmooth),
  },
  {
    id: 'view.shading',
    title: 'Shadows and sheen',
    icon: Lightbulb,
    shortcut: 'L',
    run: () => (look.isPlain = !look.isPlain),
  },
  { id: 'view.home', title: 'Home view', shortcut: 'H', run: viewport.lookFromHome },
  {
    id: 'view.frameSelection',
    title: 'Frame selection',
    icon: Focus,
    shortcut: '.',
    run: () => viewport.framePoints(viewport.selectedPoints?.() ?? []),
  },
  ...Object.entries({ y: 'Front view', x: 'Side view', z: 'Top view' }).map(([axis, title]) => ({
    id: `view.${axis}`,
    title,
    shortcut: axis.toUpperCase(),
    run: () => viewport.lookAlong(axis),
  })),
]);
</script>

<template>
  <section ref="pane" class="pane" aria-label="Viewport">
    <div class="layers" @pointerdown="navigate" @wheel.prevent="zoom" @contextmenu.prevent>
      <canvas ref="canvas" />
      <LightingLayer />
      <GroundLayer v-if="guideGrid" :pose="guideGrid" />
      <slot />
    </div>
    <MissingWebGl v-if="lacksWebGl" />
    <div class="tools row">
      <CommandButton command="view.frame" look="icon" />
      <CommandButton v-if="viewport.selectedPoints" command="view.frameSelection" look="icon" />
      <CommandButton command="view.wireframe" look="icon" :aria-pressed="viewport.wireframe" />
      <CommandButton command="view.smooth" look="icon" :aria-pressed="look.isSmooth" />
      <CommandButton command="view.shading" look="icon" :aria-pressed="!look.isPlain" />
    </div>
    <AxesCompass class="compass" />
    <p v-if="isSlow && !look.isPlain" class="help">
      Drawing is slow here. Press L to turn off shadows and sheen.
    </p>
    <p v-else class="help muted">
      Drag to orbit · Shift-drag to pan · Scroll to zoom · Grid
      {{ formatSize([gridSpacing(viewport.subject)]) }}
    </p>
  </section>
</template>

<style scoped>
.pane {
  position: relative;
  overflow: hidden;
  background: var(--viewport);
  user-select: none;
  touch-action: none;
}
.layers,
canvas,
.layers :deep(.overlay) {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  outline: none;
}
.tools {
  position: absolute;
  top: 8px;
  right: 8px;
  gap: 2px;
  padding: 2px;
  border-radius: 6px;
  background: var(--panel);
}
.compass,
.help {
  position: absolute;
  bottom: 6px;
  pointer-events: none;
}
.compass {
  left: 8px;
}
.help {
  right: 8px;
  max-width: calc(100% - 90px);
  padding: 0 6px;
  border-radius: var(--radius);
  background: var(--viewport);
  font-size: 11px;
}
</style>
