<script setup lang="ts">
import { Check, Copy } from '@lucide/vue';
import { ref } from 'vue';
import { useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ language: string; code: string }>();
const notices = useNotices();
const isCopied = ref(false);

async function copy(): Promise<void> {
  isCopied.value = await notices.attempt(() => navigator.clipboard.writeText(props.code));
}
</script>

<template>
  <div class="snippet" @pointerleave="isCopied = false">
    <div class="row">
      <span class="muted grow">{{ language }}</span>
      <AppButton
        :label="`Copy the ${language} code`"
        :icon="isCopied ? Check : Copy"
        look="icon"
        @click="copy"
      />
    </div>
    <pre tabindex="0">{{ code }}</pre>
  </div>
</template>

<style scoped>
.snippet {
  padding: 2px 2px 8px 8px;
  border-radius: var(--radius);
  background: var(--window);
}
pre {
  margin: 0;
  font:
    10.5px/1.5 ui-monospace,
    monospace;
  overflow-x: auto;
}
</style>
