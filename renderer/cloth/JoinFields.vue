<script setup lang="ts">
import type { JoinAdvice } from '../../core/mesh/imported-mesh.ts';
import { describeFinding, weldFor } from '../../core/mesh/joining/advice.ts';
import type { JoinOptions } from '../../core/mesh/joining/join-panels.ts';
import AppButton from '../ui/AppButton.vue';
import CheckField from '../ui/CheckField.vue';
import NumberField from '../ui/NumberField.vue';
import WarningNote from '../ui/WarningNote.vue';

defineProps<{ options: JoinOptions; scale: number; advice: readonly JoinAdvice[] }>();
defineEmits<{ change: [changes: JoinOptions] }>();
</script>

<template>
  <CheckField
    label="Drop back faces"
    :value="options.dropBackFaces ?? false"
    @commit="$emit('change', { dropBackFaces: $event })"
  />
  <CheckField
    label="Sew along the file’s lines"
    :value="options.sew ?? false"
    @commit="$emit('change', { sew: $event })"
  />
  <NumberField
    label="Weld"
    unit="mm"
    hint="Open edges that are this near to each other are joined"
    :value="Number((1000 * (options.weld ?? 0)).toPrecision(6))"
    :limits="{ min: 0, max: 1000 }"
    @commit="$emit('change', { weld: $event / 1000 })"
  />
  <WarningNote v-for="found in advice" :key="found.kind" :text="describeFinding(found, scale)">
    <template
      v-if="!['strained-seams', 'tangled-seams', 'twisted-seams'].includes(found.kind)"
      #default
    >
      <AppButton
        v-if="found.kind === 'near-seams'"
        label="Weld them"
        @click="$emit('change', { weld: weldFor(scale * found.gap) })"
      />
      <AppButton
        v-else-if="found.kind === 'back-faces'"
        label="Drop the copy"
        @click="$emit('change', { dropBackFaces: true })"
      />
      <AppButton v-else label="Sew them" @click="$emit('change', { sew: true })" />
    </template>
  </WarningNote>
</template>
