<script setup lang="ts">
import { computed } from 'vue';
import type { ExampleSummary } from '../../core/service/api/types.ts';
import { currentTheme } from '../theme/theme.ts';

const PICTURES = import.meta.glob<string>('../../resources/examples/*.webp', {
  eager: true,
  import: 'default',
});

/** An example is in the last group that its name begins with. */
const GROUPS = [
  { prefix: '', title: 'Start from an example' },
  { prefix: 'paper-', title: 'The datasets of Tan et al.' },
  { prefix: 'robot-', title: 'Robot tasks' },
];

const props = defineProps<{ examples: readonly ExampleSummary[] }>();
defineEmits<{ open: [name: string] }>();

const groups = computed(() =>
  Map.groupBy(
    props.examples,
    ({ name }) => GROUPS.findLast(({ prefix }) => name.startsWith(prefix))?.title,
  ),
);
</script>

<template>
  <div class="gallery">
    <section v-for="[group, members] in groups" :key="group" :aria-label="group">
      <h2>{{ group }}</h2>
      <button
        v-for="{ name, title, summary } in members"
        :key="name"
        class="example"
        @click="$emit('open', name)"
      >
        <img :src="PICTURES[`../../resources/examples/${name}-${currentTheme()}.webp`]" alt="" />
        <strong>{{ title }}</strong>
        <span class="muted">{{ summary }}</span>
      </button>
    </section>
  </div>
</template>

<style scoped>
.gallery {
  display: grid;
  gap: 22px;
}
section {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(160px, 18%), 1fr));
  gap: 10px;
}
h2 {
  grid-column: 1 / -1;
  font-size: 13px;
}
h2,
strong {
  font-weight: 600;
}
.example {
  display: flex;
  flex-direction: column;
  padding-bottom: 8px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--panel);
  text-align: left;
}
.example:hover {
  border-color: var(--accent-text);
}
img {
  width: 100%;
  aspect-ratio: 440 / 300;
  margin-bottom: 6px;
  background: var(--viewport);
}
.example :not(img) {
  padding: 0 10px;
}
</style>
