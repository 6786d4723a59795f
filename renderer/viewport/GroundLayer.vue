<script setup lang="ts">
import { BackgroundMaterial } from '@babylonjs/core/Materials/Background/backgroundMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDisc } from '@babylonjs/core/Meshes/Builders/discBuilder.js';
import { CreateLineSystem } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { computed } from 'vue';
import { boxCenter, boxDiagonal } from '../../core/linalg/box.ts';
import { gridSpacing, useGround } from './ground.ts';
import { tokenColor, useLayer } from './layer.ts';
import { useLook } from './look/look-store.ts';
import { flatMaterial } from './look/materials.ts';
import { useViewport } from './viewport-store.ts';

const SHADOW_OPACITY = 0.22;

const [viewport, look, ground] = [useViewport(), useLook(), useGround()];
const radius = computed(() => (0.9 + 0.4 * viewport.copies) * boxDiagonal(viewport.subject));

/** It faces up, and cannot be seen from below. */
function disc(scene: Scene, alphaIndex: number): Mesh {
  const mesh = CreateDisc('ground', { radius: radius.value, tessellation: 48 }, scene);
  const [x, y] = boxCenter(viewport.subject);
  mesh.position.set(x, y, ground.value.height);
  mesh.rotation.x = Math.PI;
  mesh.alphaIndex = alphaIndex;
  return mesh;
}

useLayer(({ scene }, onCleanup) => {
  const spacing = gridSpacing(viewport.subject);
  const reach = Math.ceil(radius.value / spacing);
  const steps = Array.from({ length: 2 * reach + 1 }, (_, at) => at - reach);
  // Enough points along a line for it to fade.
  const stops = Array.from({ length: 13 }, (_, at) => (at / 6 - 1) * reach);
  const lines = steps.flatMap((across) => [
    stops.map((stop) => new Vector3(stop, across, 0)),
    stops.map((stop) => new Vector3(across, stop, 0)),
  ]);
  const color = tokenColor('grid');
  const colors = lines.map((line) =>
    line.map((point) => Color4.FromColor3(color, Math.max(0, 1 - point.length() / reach))),
  );
  const grid = CreateLineSystem('grid', { lines, colors, useVertexAlpha: true }, scene);
  const [x, y] = boxCenter(viewport.subject).map((at) => spacing * Math.round(at / spacing));
  grid.position.set(x, y, ground.value.height);
  grid.scaling.setAll(spacing);
  grid.alphaIndex = 1;
  onCleanup(() => grid.dispose());
});

useLayer((renderer, onCleanup) => {
  if (!ground.value.isFloor) return;
  const floor = disc(renderer.scene, 0);
  // A floor has no end, so it fades from the middle, which is the first vertex.
  const colors = new Float32Array(4 * floor.getTotalVertices()).map((_, at) =>
    Number(at % 4 < 3 || at === 3),
  );
  floor.setVerticesData('color', colors);
  floor.hasVertexAlpha = true;
  floor.material = Object.assign(flatMaterial(renderer, tokenColor('floor')), {
    backFaceCulling: true,
    zOffset: 2,
  });
  onCleanup(() => floor.dispose(false, true));
});

useLayer(({ scene }, onCleanup) => {
  if (look.isPlain) return;
  const shadow = disc(scene, 2);
  shadow.receiveShadows = true;
  shadow.material = Object.assign(new BackgroundMaterial('shadow', scene), {
    shadowOnly: true,
    primaryColor: Color3.Black(),
    alpha: SHADOW_OPACITY,
    zOffset: 2,
  });
  onCleanup(() => shadow.dispose(false, true));
});
</script>

<template><slot /></template>
