<script setup lang="ts">
import { ref } from 'vue';
import FieldRow from './FieldRow.vue';
import NumberInput from './NumberInput.vue';
import type { NumberLimits } from './typed-number.ts';

const props = defineProps<{
  value: number;
  label: string;
  /** What the slider spans. A typed number may go beyond it, as far as `limits`. */
  range: readonly [least: number, most: number];
  unit?: string;
  hint?: string;
  limits?: NumberLimits;
}>();
const emit = defineEmits<{ preview: [value: number]; commit: [value: number] }>();

const problem = ref<string>();
/** A slider that ends where it began sends no `change`. */
let isSliding = false;

function slide({ target }: Event): void {
  isSliding = true;
  emit('preview', (target as HTMLInputElement).valueAsNumber);
}

function release({ target }: Event): void {
  if (isSliding) emit('commit', (target as HTMLInputElement).valueAsNumber);
  isSliding = false;
}

/** These would also move the playhead. */
function keepMovingKeys(event: KeyboardEvent): void {
  if (/^(Arrow|Home|End)/.test(event.key)) event.stopPropagation();
}

const step = (): number =>
  props.limits?.integer ? 1 : 10 ** Math.floor(Math.log10((props.range[1] - props.range[0]) / 50));
</script>

<template>
  <FieldRow :label :hint :problem>
    <input
      type="range"
      :aria-label="`${label} slider`"
      :min="range[0]"
      :max="range[1]"
      :step="step()"
      :style="{ '--filled': `${(100 * (value - range[0])) / (range[1] - range[0])}%` }"
      :value
      @input="slide"
      @change="release"
      @pointerup="release"
      @keydown="keepMovingKeys"
    />
    <NumberInput
      v-model:problem="problem"
      class="typed"
      :value
      :label
      :unit
      :limits
      :digits="4"
      @commit="emit('commit', $event)"
    />
  </FieldRow>
</template>

<style scoped>
input {
  flex: 1;
  min-width: 0;
  height: 24px;
  margin: 0 4px 0 0;
  appearance: none;
  background: linear-gradient(90deg, var(--accent) var(--filled), var(--hover) 0) center / 100% 4px
    no-repeat;
  cursor: pointer;
}
input::-webkit-slider-thumb {
  width: 12px;
  height: 12px;
  border-radius: 50%;
  appearance: none;
  background: var(--accent-text);
}
.typed {
  flex: none;
  width: 68px;
}
</style>
