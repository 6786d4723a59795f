<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';

/** No names stands for all the grasps. */
const props = defineProps<{ names: readonly string[] }>();
const emit = defineEmits<{ change: [names: string[]] }>();
const project = useProject();

const all = computed(() => project.scene.grasps.map(({ name }) => name));

function toggle(name: string): void {
  emit(
    'change',
    all.value.filter((each) => props.names.includes(each) !== (each === name)),
  );
}
</script>

<template>
  <FieldRow label="Move">
    <div class="movers" role="group" aria-label="Grasps that move">
      <button class="app-button" :aria-pressed="names.length === 0" @click="emit('change', [])">
        All
      </button>
      <button
        v-for="name in all"
        :key="name"
        class="app-button"
        :aria-pressed="names.includes(name)"
        @click="toggle(name)"
      >
        <span class="clipped">{{ name }}</span>
      </button>
    </div>
  </FieldRow>
</template>

<style scoped>
.movers {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  min-width: 0;
}
</style>
