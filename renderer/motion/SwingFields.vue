<script setup lang="ts">
import { computed } from 'vue';
import type { MotionOf } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';
import VectorField from '../ui/VectorField.vue';
import { typicalReach } from './motion-kinds.ts';

type Swing = MotionOf<'back-and-forth'>;

const props = defineProps<{ motion: Swing }>();
const emit = defineEmits<{ change: [changes: Partial<Swing>] }>();
const project = useProject();

const TYPICAL_DEGREES = 45;

const movers = computed(() => {
  const lists = [...project.scene.grasps.map(({ name }) => [name]), props.motion.grasps ?? []];
  const labels = lists.map((names) => [JSON.stringify(names), names.join(', ')] as const);
  return [...new Map([['[]', ''], ...labels]).set('[]', 'All grasps together')];
});

function chooseMode(mode: Swing['mode']): void {
  const amplitude = mode === 'turn' ? TYPICAL_DEGREES : typicalReach(project.current.mesh);
  emit('change', { mode, amplitude });
}
</script>

<template>
  <SelectField
    label="Move"
    :value="JSON.stringify(motion.grasps ?? [])"
    :options="movers"
    @commit="emit('change', { grasps: $event === '[]' ? undefined : JSON.parse($event) })"
  />
  <SelectField
    label="Mode"
    :value="motion.mode"
    :options="[
      ['translate', 'Slide along the axis'],
      ['turn', 'Turn about the axis'],
    ]"
    @commit="chooseMode"
  />
  <SelectField
    v-if="typeof motion.axis === 'string'"
    label="Axis"
    :value="motion.axis"
    :options="(['x', 'y', 'z'] as const).map((axis) => [axis, axis.toUpperCase()])"
    @commit="emit('change', { axis: $event })"
  />
  <VectorField
    v-else
    label="Axis"
    :value="motion.axis"
    @commit="emit('change', { axis: $event })"
  />
  <NumberField
    label="Amplitude"
    :unit="motion.mode === 'turn' ? '°' : 'm'"
    :value="motion.amplitude"
    @commit="emit('change', { amplitude: $event })"
  />
  <NumberField
    label="Period"
    unit="s"
    :value="motion.period"
    :limits="{ min: 0.01 }"
    @commit="emit('change', { period: $event })"
  />
</template>
