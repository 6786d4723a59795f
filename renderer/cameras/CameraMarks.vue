<script setup lang="ts">
import { computed } from 'vue';
import { along, type Point, positionOf } from '../../core/linalg/vector3.ts';
import type { CameraSpec } from '../../core/scene/camera.ts';
import type { Obstacle } from '../../core/scene/obstacles/obstacle.ts';
import { cameraView, DepthCamera } from '../../core/view/depth-camera.ts';
import { useProject } from '../project/project-store.ts';
import { dotsPath, linePath } from '../viewport/svg-paths.ts';
import { useViewport } from '../viewport/viewport-store.ts';

/** More would slow the playback, and show nothing new. */
const MOST_DOTS = 1000;
const MOST_ROWS = 120;
/** The drawn pyramid's length, as a share of the way to the target. */
const PYRAMID = 0.12;

/** Of the cloth as it is drawn. */
const props = defineProps<{
  positions: ArrayLike<number>;
  obstacles: readonly Obstacle[];
  frame?: number;
}>();
const [project, viewport] = [useProject(), useViewport()];

function edgesOf(spec: CameraSpec): Point[][] {
  const view = cameraView(spec);
  const { width, height, distance } = view.orbit;
  const corners = [0, 1, 3, 2].map((at) => {
    const ray = view.rayThrough({ x: (at & 1) * width, y: (at >> 1) * height });
    return along(view.eye, ray, PYRAMID * distance);
  });
  return corners.map((corner, at) => [view.eye, corner, corners[(at + 1) % 4]]);
}

const cameras = computed(() =>
  (project.scene.cameras ?? []).map((spec) => {
    const scale = Math.min(1, MOST_ROWS / spec.resolution[1]);
    const [width, height] = spec.resolution.map((pixels) => Math.ceil(scale * pixels));
    const points = Math.min(spec.points, MOST_DOTS);
    return {
      edges: edgesOf(spec),
      camera: new DepthCamera({ ...spec, resolution: [width, height], points }),
    };
  }),
);
const points = computed(() => {
  const { mesh } = project;
  if (mesh?.positions.length !== props.positions.length) return [];
  return cameras.value.flatMap(({ camera }) => {
    const cloud = camera.pointCloud({ ...props, triangles: mesh.triangles });
    return Array.from({ length: cloud.length / 3 }, (_, at) => positionOf(cloud, at));
  });
});

/** A camera that was just put at the view lies too near to be drawn. */
const isAhead = (point: Point): boolean => viewport.view.depthOf(point) > 0.01;
const pathOf = (draw: typeof linePath, some: readonly Point[]): string =>
  draw(some.map((point) => viewport.view.project(point)));
const pyramids = computed(() =>
  cameras.value
    .flatMap(({ edges }) => edges)
    .filter((edge) => edge.every(isAhead))
    .map((edge) => pathOf(linePath, edge))
    .join(''),
);
const dots = computed(() => pathOf(dotsPath, points.value.filter(isAhead)));
</script>

<template>
  <g
    v-if="cameras.length > 0"
    fill="none"
    stroke="var(--text)"
    stroke-linecap="round"
    stroke-linejoin="round"
    pointer-events="none"
    :data-cloud-points="points.length"
  >
    <path :d="pyramids" stroke-width="1.25" />
    <path :d="dots" stroke-width="2.5" />
  </g>
</template>
