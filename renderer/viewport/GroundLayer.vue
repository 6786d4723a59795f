<script setup lang="ts">
import { BackgroundMaterial } from '@babylonjs/core/Materials/Background/backgroundMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import type { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDisc } from '@babylonjs/core/Meshes/Builders/discBuilder.js';
import { CreateLineSystem } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { computed, shallowRef } from 'vue';
import { boxCenter, boxDiagonal } from '../../core/linalg/box.ts';
import { conjugate, rotated } from '../../core/linalg/quaternion.ts';
import { along, type Point, positionOf, subtract } from '../../core/linalg/vector3.ts';
import { gridSpacing } from './ground.ts';
import { placeMesh, tokenColor, useLayer } from './layer.ts';
import { useLook } from './look/look-store.ts';
import { flatMaterial } from './look/materials.ts';
import type { SceneRenderer } from './scene-renderer.ts';
import { useViewport } from './viewport-store.ts';

const SHADOW_OPACITY = 0.22;

const props = defineProps<{
  /** Of the plane z = 0, as for an obstacle. */
  pose: readonly number[];
  /** Otherwise it is only a grid that catches shadows. */
  isFloor?: boolean;
  offset?: Point;
  clipPlane?: Plane;
}>();
const [viewport, look] = [useViewport(), useLook()];
const radius = computed(() => (0.9 + 0.4 * viewport.copies) * boxDiagonal(viewport.subject));
const spacing = computed(() => gridSpacing(viewport.subject));
const meshes = shallowRef<Mesh[]>([]);

function createGrid(scene: Scene): Mesh {
  const reach = Math.ceil(radius.value / spacing.value);
  const steps = Array.from({ length: 2 * reach + 1 }, (_, at) => (at - reach) * spacing.value);
  const end = reach * spacing.value;
  // Enough points along a line for it to fade.
  const stops = Array.from({ length: 13 }, (_, at) => (at / 6 - 1) * end);
  const lines = steps.flatMap((across) => [
    stops.map((stop) => new Vector3(stop, across, 0)),
    stops.map((stop) => new Vector3(across, stop, 0)),
  ]);
  const color = tokenColor('grid');
  const colors = lines.map((line) =>
    line.map((point) => Color4.FromColor3(color, Math.max(0, 1 - point.length() / end))),
  );
  return CreateLineSystem('grid', { lines, colors, useVertexAlpha: true }, scene);
}

/** It faces up, and cannot be seen from below. */
function createDisc(scene: Scene): Mesh {
  const disc = CreateDisc('ground', { radius: radius.value, tessellation: 48 }, scene);
  return disc.bakeTransformIntoVertices(Matrix.RotationX(Math.PI));
}

function createFloor(renderer: SceneRenderer): Mesh {
  const floor = createDisc(renderer.scene);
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
  return floor;
}

function createShadowCatcher(scene: Scene): Mesh {
  const catcher = createDisc(scene);
  catcher.receiveShadows = true;
  catcher.material = Object.assign(new BackgroundMaterial('shadow', scene), {
    shadowOnly: true,
    primaryColor: Color3.Black(),
    alpha: SHADOW_OPACITY,
    zOffset: 2,
  });
  return catcher;
}

useLayer((renderer, onCleanup) => {
  const made = [
    ...(props.isFloor ? [createFloor(renderer)] : []),
    createGrid(renderer.scene),
    ...(look.isPlain ? [] : [createShadowCatcher(renderer.scene)]),
  ];
  made.forEach((mesh, order) => {
    mesh.alphaIndex = order;
    mesh.material?.freeze();
  });
  meshes.value = made;
  onCleanup(() => made.forEach((mesh) => mesh.dispose(false, true)));
});

// The lines travel with the plane, while the patch that is drawn of it stays under the cloth.
useLayer(() => {
  const [origin, turn] = [positionOf(props.pose, 0), props.pose.slice(3)];
  const [x, y] = rotated(conjugate(turn), subtract(boxCenter(viewport.subject), origin)).map(
    (part) => spacing.value * Math.round(part / spacing.value),
  );
  const pose = [...along(origin, rotated(turn, [x, y, 0])), ...turn];
  for (const mesh of meshes.value) placeMesh(mesh, pose, props.offset, props.clipPlane);
});
</script>

<template><slot /></template>
