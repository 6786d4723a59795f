<script setup lang="ts">
import type { Material } from '@babylonjs/core/Materials/material.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { computed, shallowRef } from 'vue';
import { type Point } from '../../core/linalg/vector3.ts';
import type { DisplayMesh } from '../../core/view/display-mesh.ts';
import { useProject } from '../project/project-store.ts';
import { tokenColor, useLayer } from './layer.ts';
import { useFabric } from './look/fabric-store.ts';
import { useLook } from './look/look-store.ts';
import { fabricMaterial, flatMaterial, imageTexture } from './look/materials.ts';
import { measureMaterial } from './look/measure-material.ts';
import type { Solid } from './look/studio.ts';
import type { SceneRenderer } from './scene-renderer.ts';
import { useViewport } from './viewport-store.ts';

interface ClothLayerProps {
  /** Of the project's mesh. A new array for each new shape: changes in place are not seen. */
  positions: Float32Array | Float64Array;
  /** A colour token of the theme, which has another for the back. */
  color: 'reference' | 'learned' | 'provisional';
  /** The mesh file's own images take the colour's place. */
  textured?: boolean;
  offset?: Point;
  edges?: boolean;
  /** Each vertex's place on the colour map, from 0 to 1, in place of the fabric. */
  levels?: Float32Array;
  /** See-through and with no shadow, to lie over another cloth. */
  ghost?: boolean;
}

const GHOST_OPACITY = 0.22;
/** Along the cloth's longest side. */
const CHECKS = 8;

const props = defineProps<ClothLayerProps>();
const [project, viewport, look, fabric] = [useProject(), useViewport(), useLook(), useFabric()];
const showsEdges = computed(() => props.edges || props.ghost || viewport.wireframe);
/** The edges are those that are simulated. */
const display = computed(() => (look.isSmooth && !showsEdges.value ? fabric.smooth : fabric.exact));
const isMeasured = computed(() => props.levels !== undefined);
const drawn = shallowRef<{
  surface: Mesh;
  edges: Mesh;
  display: DisplayMesh;
  buffers: Record<'positions' | 'normals' | 'levels', Float32Array>;
}>();

/** The mesh's own `updateVerticesData` would also throw away its vertex array objects. */
function upload(mesh: Mesh, kind: string, values: Float32Array): void {
  mesh.getVertexBuffer(kind)?.update(values);
}

function materialFor(renderer: SceneRenderer, { size }: DisplayMesh, imageIndex: number): Material {
  if (isMeasured.value) return measureMaterial(renderer);
  const front = tokenColor(props.color);
  if (props.ghost)
    return Object.assign(flatMaterial(renderer, front), {
      alpha: GHOST_OPACITY,
      zOffset: -1,
      zOffsetUnits: -4,
    });
  const image = props.textured && imageIndex >= 0 ? fabric.images[imageIndex] : undefined;
  const weave = {
    front,
    back: tokenColor(image ? 'provisional-back' : `${props.color}-back`),
    // Where the file has an image, the coordinates are its UVs and not metres.
    checks: imageIndex < 0 ? CHECKS / size : CHECKS,
    image: image && imageTexture(renderer, image),
  };
  return fabricMaterial(renderer, weave, look.isPlain);
}

useLayer((renderer, onCleanup) => {
  if (!display.value) return void (drawn.value = undefined);
  const { vertexCount, triangles, parts } = display.value;
  const [positions, normals, levels] = [3, 3, 1].map(
    (size) => new Float32Array(size * vertexCount),
  );
  const surface = new Mesh('cloth', renderer.scene);
  surface.setVerticesData('position', positions, true);
  surface.setVerticesData('normal', normals, true);
  surface.setVerticesData('fabric', display.value.fabric, false, 4);
  surface.setVerticesData('level', levels, true, 1);
  surface.setIndices(triangles);
  // The bounds are never updated, so they cannot be used for culling.
  surface.alwaysSelectAsActiveMesh = true;
  const edges = surface.clone('edges');
  surface.releaseSubMeshes();
  parts.forEach(({ start, count }, at) =>
    SubMesh.AddToMesh(at, 0, vertexCount, start, count, surface),
  );
  drawn.value = { surface, edges, display: display.value, buffers: { positions, normals, levels } };
  onCleanup(() => [surface, edges].forEach((mesh) => mesh.dispose()));
});

useLayer((renderer, onCleanup) => {
  if (!drawn.value) return;
  const { surface, edges, display } = drawn.value;
  const whole = new MultiMaterial('cloth', renderer.scene);
  const parts = display.parts.map(({ image }) => materialFor(renderer, display, image));
  // Lines take no depth offset, so the surface gives way to them.
  if (showsEdges.value && !props.ghost) for (const part of parts) part.zOffset = 1;
  // Any change makes them anew, so Babylon need not look for one in every frame.
  for (const part of parts) part.freeze();
  whole.subMaterials = parts;
  surface.material = whole;
  surface.receiveShadows = !props.ghost;
  surface.metadata = props.ghost ? null : ({ castsShadow: true } satisfies Solid);

  const lines = flatMaterial(renderer, tokenColor(props.color).scale(props.ghost ? 1 : 0.3));
  edges.material = Object.assign(lines, { wireframe: true, alpha: props.ghost ? 0.3 : 0.4 });
  edges.setEnabled(showsEdges.value);
  onCleanup(() => [whole, lines, ...parts].forEach((material) => material.dispose()));
});

useLayer(() => {
  if (!drawn.value || props.positions.length !== project.mesh?.positions.length) return;
  const { surface, display, buffers } = drawn.value;
  display.shape(props.positions, buffers.positions, buffers.normals);
  upload(surface, 'position', buffers.positions);
  upload(surface, 'normal', buffers.normals);
});

useLayer(() => {
  if (!drawn.value || !props.levels || 3 * props.levels.length !== project.mesh?.positions.length)
    return;
  const { surface, display, buffers } = drawn.value;
  upload(surface, 'level', display.spread(props.levels, buffers.levels));
});

useLayer(() => {
  const shift = Matrix.Translation(...(props.offset ?? [0, 0, 0]));
  drawn.value?.surface.freezeWorldMatrix(shift);
  drawn.value?.edges.freezeWorldMatrix(shift);
});
</script>

<template><slot /></template>
