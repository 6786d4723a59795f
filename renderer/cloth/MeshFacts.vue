<script setup lang="ts">
import type { MeshReport } from '../../core/mesh/inspect.ts';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatSize } from '../ui/format.ts';

defineProps<{ report: MeshReport; metres: readonly number[] }>();
</script>

<template>
  <FieldRow label="Real size">
    <strong>{{ formatSize(metres) }}</strong>
  </FieldRow>
  <FieldRow label="Mesh">
    {{ formatCount(report.vertices, 'vertex', 'vertices') }},
    {{ formatCount(report.triangles, 'triangle') }}
  </FieldRow>
  <FieldRow label="Shape">
    {{ formatCount(report.components, 'piece') }},
    {{ formatCount(report.boundaryLoops, 'boundary loop') }}
  </FieldRow>
</template>
