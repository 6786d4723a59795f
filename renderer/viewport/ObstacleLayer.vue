<script setup lang="ts">
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { shallowRef } from 'vue';
import {
  along,
  dot,
  length,
  normalised,
  type Point,
  positionOf,
} from '../../core/linalg/vector3.ts';
import { vertexNormals } from '../../core/mesh/vertex-normals.ts';
import { obstaclePose } from '../../core/scene/obstacles/obstacle.ts';
import { tokenColor, useLayer } from './layer.ts';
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
const meshes = shallowRef<(Mesh | undefined)[]>([]);

useLayer((renderer, onCleanup) => {
  const made = obstacles.shown.map(({ obstacle, surface, isScenery }) => {
    // The ground is drawn at a floor's height, and stands for it.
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
  (props.ofSequence ? obstacles.ofSequence : obstacles.all).forEach((obstacle, at) => {
    const [mesh, pose] = [meshes.value.at(at), obstaclePose(obstacle, props.frame ?? 0)];
    if (!mesh) return;
    mesh.position.set(...along(positionOf(pose, 0), props.offset ?? [0, 0, 0]));
    mesh.rotationQuaternion = Quaternion.FromArray(pose, 3);
  });
});

useLayer(() => {
  const { offset = [0, 0, 0] } = props;
  const inwards = normalised(along([0, 0, 0], offset, -1));
  const edge = along(viewport.middle, offset, GUTTER);
  const plane = length(offset) > 0 ? new Plane(...inwards, -dot(inwards, edge)) : null;
  for (const mesh of meshes.value) if (mesh?.material) mesh.material.clipPlane = plane;
});
</script>

<template><slot /></template>
