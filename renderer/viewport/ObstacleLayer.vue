<script setup lang="ts">
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { shallowRef } from 'vue';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Obstacle } from '../../core/scene/cloth.ts';
import { litMaterial, useLayer } from './layer.ts';
import { along, type Point } from './vectors.ts';

/** Contact holds only at vertices, so a sphere of full size would poke through the triangles. */
const DRAWN_SHARE = 0.97;

const props = defineProps<{ obstacle: Obstacle; offset?: Point }>();
const sphere = shallowRef<Mesh>();

useLayer((stage, onCleanup) => {
  const mesh = CreateSphere('obstacle', { diameter: 2, segments: 20 }, stage.scene);
  mesh.material = litMaterial(stage, 'obstacle');
  sphere.value = mesh;
  onCleanup(() => mesh.dispose(false, true));
});

useLayer(() => {
  sphere.value?.position.set(...along(props.obstacle.center, props.offset ?? [0, 0, 0]));
  sphere.value?.scaling.setAll(DRAWN_SHARE * props.obstacle.radius);
});
</script>

<template><slot /></template>
