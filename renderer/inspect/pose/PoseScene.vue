<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../../project/project-store.ts';
import { followDrag } from '../../ui/pointer-drag.ts';
import { pickVertex } from '../../viewport/pick-vertex.ts';
import { useSubject } from '../../viewport/subject.ts';
import { useViewport } from '../../viewport/viewport-store.ts';
import ViewportCaption from '../../viewport/ViewportCaption.vue';
import DragHandle from '../DragHandle.vue';
import LearnedLayer from '../LearnedLayer.vue';
import { usePose } from './pose-store.ts';

const [project, viewport, posing] = [useProject(), useViewport(), usePose()];
const frames = computed(() => (posing.pose ? [posing.pose.positions] : []));
useSubject({ moving: true });

/** A drag orbits, so only a click takes hold. */
function holdOnClick(press: PointerEvent): void {
  followDrag(press, {
    end(_, moved) {
      const [{ pose }, { mesh }, { view }] = [posing, project, viewport];
      if (moved || !pose || !mesh) return;
      const vertex = pickVertex(view, pose.positions, mesh.triangles, viewport.pixelOf(press));
      if (vertex === undefined) posing.selected = undefined;
      else posing.hold(vertex);
    },
  });
}
</script>

<template>
  <LearnedLayer :frames />
  <svg class="overlay" role="group" aria-label="Handles" @pointerdown.left="holdOnClick">
    <DragHandle
      v-for="{ vertex, at } in posing.holds"
      :key="vertex"
      :label="`Move vertex ${project.mesh?.sourceVertex[vertex]}`"
      :at
      :selected="vertex === posing.selected"
      @grab="posing.selected = vertex"
      @move="posing.move(vertex, $event)"
    />
  </svg>
  <ViewportCaption>
    {{ posing.problem ?? 'Click the cloth to hold a vertex, then drag it.' }}
  </ViewportCaption>
</template>
