<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { onUnmounted, ref } from 'vue';

defineProps<{ text: string }>();
const emit = defineEmits<{ files: [files: File[]] }>();

/** Entering a child comes before leaving its parent, so this is 0 only outside the window. */
const depth = ref(0);

const listening = new AbortController();
onUnmounted(() => listening.abort());

function listen(
  type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
  handle?: (files: FileList) => void,
): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Before the script editor, which would take a file as text.
    event.stopPropagation();
    event.preventDefault();
    handle?.(event.dataTransfer.files);
  };
  addEventListener(type, listener, { signal: listening.signal, capture: true });
}

listen('dragenter', () => depth.value++);
listen('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
listen('dragover');
listen('drop', (files) => {
  depth.value = 0;
  if (files.length > 0) emit('files', [...files]);
});
</script>

<template>
  <div v-if="depth > 0" class="drop-zone">
    <p class="row popup"><FileUp />{{ text }}</p>
  </div>
</template>

<style scoped>
.drop-zone {
  position: fixed;
  inset: 8px;
  z-index: 30;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent-text);
  border-radius: 10px;
  background: color-mix(in srgb, var(--window) 70%, transparent);
  pointer-events: none;
}
p {
  padding: 12px 18px;
  font-size: 14px;
}
</style>
