<script setup lang="ts">
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { shallowRef } from 'vue';
import { along, type Point, positionOf } from '../../core/linalg/vector3.ts';
import { vertexNormals } from '../../core/mesh/vertex-normals.ts';
import { obstaclePose } from '../../core/scene/obstacles/obstacle.ts';
import { litMaterial, useLayer } from './layer.ts';
import { useObstacles } from './obstacles-store.ts';

/** So that what stands on a floor shows against it, and the cloth can be seen from below. */
const FLOOR_OPACITY = 0.15;

const props = defineProps<{
  frame?: number;
  offset?: Point;
  /** As they move in the selected sequence. */
  ofSequence?: boolean;
}>();
const obstacles = useObstacles();
const meshes = shallowRef<Mesh[]>([]);

useLayer((renderer, onCleanup) => {
  const made = obstacles.shown.map(({ obstacle, surface: { positions, triangles } }) => {
    const mesh = new Mesh('obstacle', renderer.scene);
    const points = new Float32Array(positions);
    mesh.setVerticesData('position', points);
    mesh.setVerticesData('normal', vertexNormals(points, triangles));
    mesh.setIndices(triangles);
    mesh.material = litMaterial(renderer, 'obstacle');
    if (obstacle.shape.kind === 'floor') mesh.material.alpha = FLOOR_OPACITY;
    return mesh;
  });
  meshes.value = made;
  onCleanup(() => made.forEach((mesh) => mesh.dispose(false, true)));
});

useLayer(() => {
  (props.ofSequence ? obstacles.ofSequence : obstacles.all).forEach((obstacle, at) => {
    const [mesh, pose] = [meshes.value.at(at), obstaclePose(obstacle, props.frame ?? 0)];
    if (!mesh) return;
    mesh.position.set(...along(positionOf(pose, 0), props.offset ?? [0, 0, 0]));
    mesh.rotationQuaternion = Quaternion.FromArray(pose, 3);
  });
});
</script>

<template><slot /></template>
