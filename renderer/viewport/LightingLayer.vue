<script setup lang="ts">
import { boxCenter, boxDiagonal } from '../../core/linalg/box.ts';
import { useProject } from '../project/project-store.ts';
import { useLayer } from './layer.ts';
import { useLook } from './look/look-store.ts';
import { useViewport } from './viewport-store.ts';

/** A cloth that is dragged, or is not simulated yet, may leave the room that it is framed in. */
const MARGIN = 1.15;

const [project, viewport, look] = [useProject(), useViewport(), useLook()];

useLayer(({ studio }, onCleanup) => {
  if (!look.isPlain) onCleanup(studio.shade());
});

useLayer(({ studio }) => {
  const { view, subject, copies, spacing } = viewport;
  const radius = (MARGIN * boxDiagonal(subject) + (copies - 1) * spacing) / 2;
  const clothSize = Math.max(...project.current.mesh.bounds.size);
  studio.aim(view, { center: boxCenter(subject), radius, clothSize, isPair: copies > 1 });
});
</script>

<template><slot /></template>
