<script setup lang="ts">
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateLineSystem } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import { boxCenter, boxDiagonal } from '../../core/linalg/box.ts';
import { gridSpacing, groundHeight } from './ground.ts';
import { tokenColor, useLayer } from './layer.ts';
import { useViewport } from './viewport-store.ts';

const viewport = useViewport();

useLayer(({ scene }, onCleanup) => {
  const { subject } = viewport;
  const spacing = gridSpacing(subject);
  const reach = Math.ceil((1.3 * boxDiagonal(subject)) / spacing);
  const steps = Array.from({ length: 2 * reach + 1 }, (_, at) => at - reach);
  // Enough points along a line for its colour to fade.
  const stops = Array.from({ length: 13 }, (_, at) => (at / 6 - 1) * reach);
  const lines = steps.flatMap((across) => [
    stops.map((stop) => new Vector3(stop, across, 0)),
    stops.map((stop) => new Vector3(across, stop, 0)),
  ]);
  const [near, far] = [tokenColor('grid'), tokenColor('viewport')];
  const fade = (point: Vector3): Color4 =>
    Color4.FromColor3(Color3.Lerp(near, far, Math.min(1, point.length() / reach)));
  const colors = lines.map((line) => line.map(fade));

  const grid = CreateLineSystem('grid', { lines, colors, useVertexAlpha: false }, scene);
  const [x, y] = boxCenter(subject).map((middle) => spacing * Math.round(middle / spacing));
  grid.position.set(x, y, groundHeight(subject));
  grid.scaling.setAll(spacing);
  onCleanup(() => grid.dispose());
});
</script>

<template><slot /></template>
