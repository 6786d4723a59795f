<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../ui/AppButton.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import { SETTING_FIELDS } from './setting-fields.ts';
import { useTrainingForm } from './training-form-store.ts';

const form = useTrainingForm();
const fields = computed(() => SETTING_FIELDS.filter(({ key }) => form.uses(key)));
</script>

<template>
  <PanelSection title="Advanced" closed class="advanced">
    <template #actions>
      <AppButton
        v-if="Object.keys(form.usedChanges).length > 0"
        :label="`Reset ${Object.keys(form.usedChanges).length} changed`"
        :icon="RotateCcw"
        look="quiet"
        @click="form.changes = {}"
      />
    </template>
    <template v-for="{ key, description, choices, limits } in fields" :key>
      <SelectField
        v-if="choices"
        :label="key"
        :value="String(form.settings[key])"
        :options="choices.map((choice) => [choice, choice])"
        @commit="form.changes[key] = $event"
      />
      <NumberField
        v-else
        :label="key"
        :value="Number(form.settings[key])"
        :limits
        @commit="form.changes[key] = $event"
      />
      <p class="muted">{{ description }}</p>
    </template>
  </PanelSection>
</template>

<style scoped>
.advanced {
  --label-width: 150px;
  --label-color: var(--text);
  --section-gap: 0;
}
p {
  margin-bottom: 7px;
  font-size: 11px;
}
</style>
