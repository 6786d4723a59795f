<script setup lang="ts">
import { setDiagnostics } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watchEffect } from 'vue';
import { describeFault } from '../../../core/scene/script/script-run.ts';
import AppButton from '../../ui/AppButton.vue';
import { SCRIPT_EDITING } from './editor-setup.ts';
import { useScripts } from './script-store.ts';

const props = defineProps<{ name: string; source: string }>();
const scripts = useScripts();
const holder = useTemplateRef<HTMLElement>('holder');
const editor = shallowRef<EditorView>();

const draft = computed(() => scripts.drafts.get(props.name));
const text = computed(() => (draft.value?.source ?? props.source).replace(/\r\n?/g, '\n'));

const reportTyping = EditorView.updateListener.of(({ docChanged, state }) => {
  const typed = state.doc.toString();
  if (docChanged && typed !== text.value) void scripts.type(props.name, typed);
});

onMounted(() => {
  const parent = holder.value ?? undefined;
  editor.value = new EditorView({
    parent,
    doc: text.value,
    extensions: [SCRIPT_EDITING, reportTyping],
  });
});
onUnmounted(() => editor.value?.destroy());

// An undo in the window changes the script from outside.
watchEffect(() => {
  const [view, insert] = [editor.value, text.value];
  if (!view || view.state.doc.toString() === insert) return;
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
});

watchEffect(() => {
  const [view, fault] = [editor.value, draft.value?.fault];
  if (!view) return;
  const { doc } = view.state;
  // A fault in what `pose` returns has no line of its own, so it is shown at the function.
  const { from, to } = fault?.line
    ? doc.line(Math.min(fault.line, doc.lines))
    : doc.lineAt(Math.max(0, doc.toString().search(/\bpose\s*[(=]/)));
  view.dispatch(
    setDiagnostics(
      view.state,
      fault ? [{ from, to, severity: 'error', message: fault.message }] : [],
    ),
  );
});
</script>

<template>
  <div class="script-editor">
    <div ref="holder" class="holder" />
    <div class="row state" role="status">
      <template v-if="draft?.fault">
        <p class="grow danger">Not saved: {{ describeFault(draft.fault) }}</p>
        <AppButton label="Revert" look="quiet" @click="scripts.discard(name)" />
      </template>
      <p v-else class="muted">
        {{ draft ? 'Checking…' : 'The script runs. Ctrl+Space lists what it can use.' }}
      </p>
    </div>
  </div>
</template>

<style scoped>
.script-editor {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  min-height: 0;
  border-top: 1px solid var(--line);
}
.script-editor:has(.cm-focused) {
  border-color: var(--accent-text);
}
.state {
  min-height: 26px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
}
</style>
