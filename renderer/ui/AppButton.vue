<script setup lang="ts">
import { TooltipContent, TooltipPortal, TooltipRoot, TooltipTrigger } from 'reka-ui';
import { type Component, computed } from 'vue';

defineOptions({ inheritAttrs: false });
const props = defineProps<{
  label: string;
  icon?: Component;
  look?: 'primary' | 'quiet' | 'icon';
  /** Why the button cannot be used. It keeps the focus and the pointer, so as to say so. */
  blockedBy?: string;
  shortcut?: string;
}>();
const emit = defineEmits<{ click: [] }>();

const tip = computed(() => props.blockedBy ?? (props.look === 'icon' ? props.label : undefined));
</script>

<template>
  <TooltipRoot :disabled="tip === undefined" disable-hoverable-content>
    <TooltipTrigger
      v-bind="$attrs"
      type="button"
      :class="['app-button', look]"
      :aria-label="label"
      :aria-disabled="blockedBy !== undefined"
      @click="blockedBy === undefined && emit('click')"
    >
      <component :is="icon" v-if="icon" />
      <span v-if="look !== 'icon'" class="clipped">{{ label }}</span>
    </TooltipTrigger>
    <TooltipPortal>
      <TooltipContent class="popup app-tooltip" :side-offset="4" :collision-padding="6">
        {{ tip }} <span v-if="shortcut && !blockedBy" class="muted">{{ shortcut }}</span>
      </TooltipContent>
    </TooltipPortal>
  </TooltipRoot>
</template>

<style>
.app-button {
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  min-width: 0;
  height: 24px;
  padding: 0 10px;
  border-radius: var(--radius);
  background: var(--field);
}
.app-button.quiet,
.app-button.icon {
  background: none;
}
.app-button.icon {
  flex: none;
  width: 24px;
  padding: 0;
  color: var(--muted);
}
.app-button:hover {
  background: var(--hover);
  color: var(--text);
}
.app-button[aria-pressed='true'] {
  background: var(--selected);
  color: var(--accent-text);
}
.app-button.primary {
  height: 30px;
  padding: 0 14px;
  background: var(--accent);
  color: var(--on-accent);
  font-weight: 600;
}
.app-button.primary:hover {
  filter: brightness(1.1);
}
.app-button[aria-disabled='true'] {
  opacity: 0.45;
  cursor: not-allowed;
}
.app-tooltip {
  max-width: 260px;
  padding: 4px 8px;
}
/* A tip must never take a click that is meant for what lies under it. */
:has(> .app-tooltip) {
  pointer-events: none;
}
</style>
