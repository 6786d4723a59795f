<script setup lang="ts">
import { connection } from '../project/events.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import SelectField from '../ui/SelectField.vue';
import { useTrainingForm } from './training-form-store.ts';

const BACKENDS = [
  ['auto', 'Whichever is faster'],
  ['wasm', 'WebAssembly'],
  ['tensorflow', 'TensorFlow'],
] as const;

const form = useTrainingForm();
const backends = useLoaded(
  () => (connection.value === 'open' ? 'open' : undefined),
  () => service.get('backends', {}),
);
</script>

<template>
  <SelectField
    label="Back end"
    :value="form.settings.backend"
    :options="BACKENDS"
    @commit="form.changes.backend = $event"
  />
  <p v-if="form.settings.backend === 'tensorflow' && backends?.whyNotTensorflow" class="danger">
    TensorFlow is unavailable: {{ backends.whyNotTensorflow }}. The built-in WebAssembly back end
    needs nothing more.
  </p>
</template>

<style scoped>
p {
  overflow-wrap: anywhere;
}
</style>
