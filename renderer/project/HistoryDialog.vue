<script setup lang="ts">
import { computed, ref } from 'vue';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import { useProject } from './project-store.ts';
import { service } from './service.ts';
import { useLoaded } from './use-loaded.ts';

const PAGE = 100;
const TIME = new Intl.DateTimeFormat('en', {
  dateStyle: 'medium',
  timeStyle: 'short',
  hour12: false,
});

defineEmits<{ close: [] }>();
const project = useProject();
const versions = useLoaded(
  () => JSON.stringify([project.scene, project.current.undoLabel]),
  () => service.get('history', {}),
  true,
);
const count = ref(PAGE);
const listed = computed(() => versions.value?.slice(0, count.value) ?? []);
</script>

<template>
  <AppDialog title="History of the scene" :width="700" @close="$emit('close')">
    <p class="muted">
      Restoring a version is an edit like any other. Its frames and models are then current again,
      unless you have deleted them.
    </p>
    <p v-if="versions?.length === 0">The scene has not been edited yet.</p>
    <ol v-else aria-label="Versions">
      <li v-for="{ id, label, changes, savedAt, isCurrent } in listed" :key="id" class="row">
        <span class="muted figures number">{{ id }}</span>
        <div class="grow">
          <p class="label">{{ label }}</p>
          <p class="muted changes">{{ changes }}</p>
        </div>
        <time v-if="savedAt" class="muted figures" :datetime="savedAt">
          {{ TIME.format(new Date(savedAt)) }}
        </time>
        <span v-if="isCurrent" class="action">Current</span>
        <AppButton v-else class="action" label="Restore" @click="project.restore(id)" />
      </li>
    </ol>
    <template #actions>
      <AppButton
        v-if="count < (versions?.length ?? 0)"
        label="Show earlier"
        @click="count += PAGE"
      />
      <AppButton label="Close" look="primary" @click="$emit('close')" />
    </template>
  </AppDialog>
</template>

<style scoped>
ol {
  max-height: 56vh;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
li {
  gap: 12px;
  padding: 6px 4px;
  border-top: 1px solid var(--line);
}
.number {
  min-width: 20px;
}
.label::first-letter {
  text-transform: uppercase;
}
.changes {
  overflow-wrap: anywhere;
}
time,
.action {
  flex: none;
}
.action {
  width: 72px;
  text-align: center;
}
</style>
