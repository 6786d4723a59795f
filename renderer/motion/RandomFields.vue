<script setup lang="ts">
import type { MotionOf } from '../../core/scene/schema.ts';
import { RANDOM_AMPLITUDE_SHARE } from '../../core/scene/motions/random.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';

defineProps<{ motion: MotionOf<'random'> }>();
defineEmits<{ change: [changes: Partial<MotionOf<'random'>>] }>();
const project = useProject();

const PARAMETERS = [
  ['seed', 'Seed', '', { min: 0, integer: true }, 'Each seed gives another motion'],
  ['amplitude', 'Amplitude', 'm', { min: 0 }, 'The furthest the grasps go along an axis'],
  ['yaw', 'Twist', '°', { min: 0, max: 720 }, 'The largest turn about the vertical'],
  ['squeeze', 'Squeeze', 'of the gap', { min: 0, max: 0.95 }, 'How far the grasps draw together'],
  ['period', 'Period', 's', { min: 0.01 }, 'The time of a typical swing'],
] as const;
</script>

<template>
  <NumberField
    v-for="[key, label, unit, limits, hint] in PARAMETERS"
    :key
    :label
    :unit
    :limits
    :hint
    :value="motion[key] ?? RANDOM_AMPLITUDE_SHARE * Math.max(...project.current.mesh.bounds.size)"
    @commit="$emit('change', { [key]: $event })"
  />
</template>
