<script setup lang="ts">
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { computed, shallowRef } from 'vue';
import { along, dot, length, normalised, type Point } from '../../core/linalg/vector3.ts';
import { vertexNormals } from '../../core/mesh/vertex-normals.ts';
import { obstaclePose } from '../../core/scene/obstacles/obstacle.ts';
import GroundLayer from './GroundLayer.vue';
import { placeMesh, tokenColor, useLayer } from './layer.ts';
import { useLook } from './look/look-store.ts';
import { litMaterial } from './look/materials.ts';
import type { Solid } from './look/studio.ts';
import { useObstacles } from './obstacles-store.ts';
import { useViewport } from './viewport-store.ts';

/** In pixels of slope. Cloth lies closer to an obstacle than depths can be told apart, and must win. */
const SET_BACK = 2;
/** Of the offset: the gap between two copies' halves of the view. */
const GUTTER = 0.02;

const props = defineProps<{
  frame?: number;
  /** Of one of two copies. It keeps to its own half of the view. */
  offset?: Point;
  /** As they move in the selected sequence. */
  ofSequence?: boolean;
}>();
const [obstacles, viewport, look] = [useObstacles(), useViewport(), useLook()];
/** None for a floor, which has a layer of its own. */
const meshes = shallowRef<(Mesh | undefined)[]>([]);
const poses = computed(() =>
  (props.ofSequence ? obstacles.ofSequence : obstacles.all).map((obstacle) =>
    obstaclePose(obstacle, props.frame ?? 0),
  ),
);
const floorPoses = computed(() =>
  poses.value.filter((_, at) => obstacles.all[at].shape.kind === 'floor'),
);
const clipPlane = computed(() => {
  const { offset } = props;
  if (!offset || length(offset) === 0) return undefined;
  const inwards = normalised(along([0, 0, 0], offset, -1));
  return new Plane(...inwards, -dot(inwards, along(viewport.middle, offset, GUTTER)));
});

useLayer((renderer, onCleanup) => {
  const made = obstacles.shown.map(({ obstacle, surface, isScenery }) => {
    if (obstacle.shape.kind === 'floor') return undefined;
    const mesh = new Mesh('obstacle', renderer.scene);
    // Babylon's front faces run clockwise.
    const [points, triangles] = [
      new Float32Array(surface.positions),
      surface.triangles.toReversed(),
    ];
    mesh.setVerticesData('position', points);
    mesh.setVerticesData('normal', vertexNormals(points, triangles));
    mesh.setIndices(triangles);
    mesh.material = litMaterial(renderer, tokenColor('obstacle'), look.isPlain);
    mesh.material.zOffset = SET_BACK;
    // Set back by another slope, a far side would show through along the outline.
    mesh.material.backFaceCulling = obstacle.shape.kind !== 'mesh';
    mesh.receiveShadows = true;
    // The shadow of something larger than the lit room would be cut off.
    mesh.metadata = { castsShadow: !isScenery } satisfies Solid;
    return mesh;
  });
  meshes.value = made;
  onCleanup(() => made.forEach((mesh) => mesh?.dispose(false, true)));
});

useLayer(() => {
  meshes.value.forEach((mesh, at) => {
    const pose = poses.value.at(at);
    if (mesh && pose) placeMesh(mesh, pose, props.offset, clipPlane.value);
  });
});
</script>

<template>
  <GroundLayer v-for="(pose, at) in floorPoses" :key="at" :pose :offset :clip-plane is-floor />
</template>
