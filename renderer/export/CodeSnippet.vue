<script setup lang="ts">
import { Check, Copy } from '@lucide/vue';
import { ref } from 'vue';
import { useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ language: string; note?: string; code: string }>();
const notices = useNotices();
const isCopied = ref(false);

async function copy(): Promise<void> {
  isCopied.value = await notices.attempt(() => navigator.clipboard.writeText(props.code));
}
</script>

<template>
  <div class="snippet" @pointerleave="isCopied = false">
    <div class="row">
      <span>{{ language }}</span>
      <span class="muted grow clipped">{{ note }}</span>
      <AppButton
        :label="`Copy the ${language} code`"
        :icon="isCopied ? Check : Copy"
        look="icon"
        @click="copy"
      />
    </div>
    <pre tabindex="0" role="group" :aria-label="`${language} code`">{{ code }}</pre>
  </div>
</template>

<style scoped>
.snippet {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  padding: 2px 2px 4px 8px;
  border-radius: var(--radius);
  background: var(--window);
}
pre {
  margin: 0;
  font:
    10.5px/1.5 ui-monospace,
    monospace;
  overflow: auto;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
