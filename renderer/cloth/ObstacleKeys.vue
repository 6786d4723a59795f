<script setup lang="ts">
import { Diamond, Trash2 } from '@lucide/vue';
import type { Keyframe } from '../../core/scene/schema.ts';
import AppButton from '../ui/AppButton.vue';
import NumberField from '../ui/NumberField.vue';
import VectorField from '../ui/VectorField.vue';

type Key = Omit<Keyframe, 'grasp'>;

const props = defineProps<{ keys: Key[] }>();
const emit = defineEmits<{ change: [keys: Key[]] }>();

function add(): void {
  const last: Key = props.keys.at(-1) ?? { time: 0, offset: [0, 0, 0], easing: 'smooth' };
  const time = 1 + Math.max(0, ...props.keys.map((key) => key.time));
  emit('change', [...props.keys, { ...last, time }]);
}

function change(at: number, changes: Partial<Key>): void {
  emit('change', props.keys.with(at, { ...props.keys[at], ...changes }));
}
</script>

<template>
  <template v-for="(key, at) in keys" :key="at">
    <div class="row">
      <NumberField
        class="grow"
        :label="`Key ${at + 1}`"
        unit="s"
        :value="key.time"
        :limits="{ above: 0 }"
        @commit="change(at, { time: $event })"
      />
      <AppButton
        :label="`Delete key ${at + 1}`"
        :icon="Trash2"
        look="icon"
        @click="emit('change', keys.toSpliced(at, 1))"
      />
    </div>
    <VectorField
      :label="`Move ${at + 1}`"
      unit="m"
      :value="key.offset"
      @commit="change(at, { offset: $event })"
    />
    <VectorField
      :label="`Turn ${at + 1}`"
      unit="°"
      :value="key.rotation ?? [0, 0, 0]"
      @commit="change(at, { rotation: $event })"
    />
  </template>
  <AppButton label="Add a key to move it" :icon="Diamond" @click="add" />
</template>
