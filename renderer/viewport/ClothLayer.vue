<script setup lang="ts">
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { computed, shallowRef } from 'vue';
import { boxDiagonal } from '../../core/linalg/box.ts';
import { type Point } from '../../core/linalg/vector3.ts';
import { vertexNormals } from '../../core/mesh/vertex-normals.ts';
import { groundHeight } from './ground.ts';
import { flatMaterial, litMaterial, tokenColor, useLayer } from './layer.ts';
import { useViewport } from './viewport-store.ts';

interface ClothLayerProps {
  triangles: Uint32Array;
  /** A new array for each new shape: changes in place are not seen. */
  positions: Float32Array | Float64Array;
  /** A colour token of the theme. */
  color: string;
  offset?: Point;
  edges?: boolean;
  /** [vertex, RGBA], in place of `color`. */
  colors?: Float32Array;
  /** See-through and with no shadow, to lie over another cloth. */
  ghost?: boolean;
}

/** How far a shadow falls along x and y for each metre of height. */
const SHADOW_SLANT = [0.12, 0.35];
const GHOST_OPACITY = 0.25;

/** Flattens a mesh onto the ground: a shadow that needs no shadow map. */
function shadowMatrix(height: number): Matrix {
  const [x, y] = SHADOW_SLANT;
  const rows = [
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [x, y, 0, 0],
    [-x * height, -y * height, height, 1],
  ];
  return Matrix.FromArray(rows.flat());
}

const props = defineProps<ClothLayerProps>();
const viewport = useViewport();
const meshes = shallowRef<{ surface: Mesh; edges: Mesh; shadow: Mesh }>();
const valueCount = computed(() => props.positions.length);
const buffers = computed(() => [0, 1].map(() => new Float32Array(valueCount.value)));
const isColored = computed(() => props.colors !== undefined);

useLayer((renderer, onCleanup) => {
  const surface = new Mesh('cloth', renderer.scene);
  surface.setVerticesData('position', new Float32Array(valueCount.value), true);
  surface.setVerticesData('normal', new Float32Array(valueCount.value), true);
  if (isColored.value) {
    surface.setVerticesData('color', new Float32Array((4 * valueCount.value) / 3), true);
  }
  surface.setIndices(props.triangles);
  // The bounds are never updated, so they cannot be used for culling.
  surface.alwaysSelectAsActiveMesh = true;
  const [edges, shadow] = [surface.clone('edges'), surface.clone('shadow')];
  const material = litMaterial(renderer, props.color);
  if (isColored.value) material.diffuseColor = Color3.White();
  material.alpha = props.ghost ? GHOST_OPACITY : 1;
  material.zOffset = 1;
  surface.material = material;
  edges.useVertexColors = shadow.useVertexColors = false;
  shadow.setEnabled(!props.ghost);
  edges.material = flatMaterial(renderer, tokenColor(props.color).scale(props.ghost ? 1 : 0.55));
  edges.material.wireframe = true;
  edges.material.alpha = material.alpha;
  shadow.material = flatMaterial(renderer, tokenColor('shadow'));
  meshes.value = { surface, edges, shadow };
  onCleanup(() => [surface, edges, shadow].forEach((mesh) => mesh.dispose(false, true)));
});

useLayer(() => {
  if (meshes.value?.surface.getTotalVertices() !== props.positions.length / 3) return;
  const [positions, normals] = buffers.value;
  positions.set(props.positions);
  meshes.value.surface.updateVerticesData('position', positions);
  meshes.value.surface.updateVerticesData(
    'normal',
    vertexNormals(positions, props.triangles, normals),
  );
});

useLayer(() => {
  const surface = meshes.value?.surface;
  if (!surface || props.colors?.length !== 4 * surface.getTotalVertices()) return;
  surface.updateVerticesData('color', props.colors);
});

useLayer(() => {
  if (!meshes.value) return;
  const { surface, edges, shadow } = meshes.value;
  const shift = Matrix.Translation(...(props.offset ?? [0, 0, 0]));
  const belowGrid = groundHeight(viewport.subject) - 0.002 * boxDiagonal(viewport.subject);
  surface.freezeWorldMatrix(shift);
  edges.freezeWorldMatrix(shift);
  shadow.freezeWorldMatrix(shift.multiply(shadowMatrix(belowGrid)));
  edges.setEnabled(props.edges || props.ghost || viewport.wireframe);
});
</script>

<template><slot /></template>
