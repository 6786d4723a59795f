<script setup lang="ts">
import { Camera, Square, Video } from '@lucide/vue';
import { inject, onUnmounted, shallowRef } from 'vue';
import { runCommand, useCommands } from '../commands/registry.ts';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import { downloadBlob } from '../ui/download.ts';
import { SCENE_RENDERER, useLayer } from '../viewport/layer.ts';
import { MEASURES, useColoring } from '../coloring/coloring-store.ts';
import { paintLegend } from '../coloring/paint-legend.ts';

const VIDEO_BITS_PER_SECOND = 8e6;

const [project, coloring] = [useProject(), useColoring()];
const renderer = inject(SCENE_RENDERER);
const recorder = shallowRef<MediaRecorder>();
/** Copies of the viewport, each with what to do once the next render is in it. */
const copies = new Map<HTMLCanvasElement, () => void>();
let source: HTMLCanvasElement | null = null;

function paint(copy: HTMLCanvasElement): void {
  const context = copy.getContext('2d');
  if (!context || !source) return;
  // A video keeps its first size, so a viewport that has changed since is cropped to it.
  const scale = Math.max(copy.width / source.width, copy.height / source.height);
  const [width, height] = [scale * source.width, scale * source.height];
  context.drawImage(source, (copy.width - width) / 2, (copy.height - height) / 2, width, height);
  if (!coloring.measure) return;
  const { title, unit } = MEASURES[coloring.measure];
  paintLegend(context, `${title}, ${unit}`, coloring);
}

// WebGL keeps a picture only until the browser has shown it.
useLayer(({ scene }, onCleanup) => {
  source = scene.getEngine().getRenderingCanvas();
  const observer = scene.onAfterRenderObservable.add(() => {
    for (const [copy, onPainted] of copies) {
      paint(copy);
      onPainted();
    }
  });
  onCleanup(() => observer.remove());
});

function startCopy(onPainted: () => void): HTMLCanvasElement {
  const { width, height } = source ?? {};
  const copy = Object.assign(document.createElement('canvas'), { width, height });
  copies.set(copy, onPainted);
  renderer?.value?.redraw();
  return copy;
}

function saveScreenshot(): void {
  const copy = startCopy(() => {
    copies.delete(copy);
    copy.toBlob((blob) => blob && downloadBlob(blob, `${project.current.name}.png`));
  });
}

function startVideo(): void {
  const copy = startCopy(() => undefined);
  const started = new MediaRecorder(copy.captureStream(), {
    videoBitsPerSecond: VIDEO_BITS_PER_SECOND,
  });
  const { name } = project.current;
  started.ondataavailable = ({ data }) => {
    copies.delete(copy);
    downloadBlob(data, `${name}.${data.type.includes('mp4') ? 'mp4' : 'webm'}`);
  };
  started.start();
  recorder.value = started;
}

function stopVideo(): void {
  recorder.value?.stop();
  recorder.value = undefined;
}
onUnmounted(stopVideo);

const blockedBy = (): string | undefined => (renderer?.value ? undefined : 'This needs WebGL.');
useCommands([
  {
    id: 'export.screenshot',
    title: 'Save screenshot',
    icon: Camera,
    blockedBy,
    run: saveScreenshot,
  },
  {
    id: 'export.video',
    get title() {
      return recorder.value ? 'Save video' : 'Record video';
    },
    get icon() {
      return recorder.value ? Square : Video;
    },
    blockedBy,
    run: () => (recorder.value ? stopVideo() : startVideo()),
  },
]);
</script>

<template>
  <AppButton
    v-if="recorder"
    class="stop-video"
    label="Stop the video"
    :icon="Square"
    @pointerdown.stop
    @click="runCommand('export.video')"
  />
</template>

<style>
.app-button.stop-video {
  position: absolute;
  top: 78px;
  right: 8px;
  background: var(--panel);
  color: var(--danger);
}
</style>
