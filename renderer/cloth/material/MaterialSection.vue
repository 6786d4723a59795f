<script setup lang="ts">
import { Ruler } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { FabricName } from '../../../core/materials/fabrics.ts';
import {
  MATERIAL_MODEL_NAMES,
  MATERIAL_MODELS,
  type MaterialModelName,
} from '../../../core/materials/models/registry.ts';
import {
  hasThreads,
  isMeasured,
  resolveMaterial,
  withParameters,
} from '../../../core/materials/specs.ts';
import { useProject } from '../../project/project-store.ts';
import AppButton from '../../ui/AppButton.vue';
import PanelSection from '../../ui/PanelSection.vue';
import SelectField from '../../ui/SelectField.vue';
import { changeMaterial } from '../cloth-edits.ts';
import { FABRIC_TITLES, MEASURED_FABRICS, OLD_FABRICS } from './fabric-options.ts';
import GrainField from './GrainField.vue';
import MeasureDialog from './MeasureDialog.vue';
import ParameterFields from './ParameterFields.vue';

const FABRIC_GROUPS = {
  'Measured fabrics': MEASURED_FABRICS,
  'Limper than real cloth': OLD_FABRICS,
};
const MODEL_OPTIONS = MATERIAL_MODEL_NAMES.map(
  (name) => [name, MATERIAL_MODELS[name].title] as const,
);

const project = useProject();
const isMeasuring = ref(false);
const model = computed(() => resolveMaterial(project.scene.material).model);

/** Undefined for a fabric as it comes. */
const customTitle = computed(() => {
  const spec = project.scene.material;
  if (isMeasured(spec)) return 'Your measurements';
  if (!spec.fabric) return 'Custom';
  const isChanged = Object.keys(spec).some((key) => key !== 'fabric' && key !== 'grain');
  return isChanged ? `${FABRIC_TITLES[spec.fabric]}, changed` : undefined;
});

function chooseFabric(fabric: FabricName | 'custom'): void {
  if (fabric !== 'custom') void project.edit(changeMaterial(({ grain }) => ({ fabric, grain })));
}

function chooseModel(next: MaterialModelName): void {
  const { bendUnit, typicalBend } = MATERIAL_MODELS[next];
  const keepsUnit = bendUnit === MATERIAL_MODELS[model.value].bendUnit;
  const changes = keepsUnit ? { model: next } : { model: next, bend: typicalBend };
  void project.edit(changeMaterial((spec) => withParameters(spec, changes)));
}
</script>

<template>
  <PanelSection title="Material">
    <SelectField
      label="Fabric"
      :value="(!customTitle && project.scene.material.fabric) || 'custom'"
      :options="customTitle ? [['custom', customTitle]] : []"
      :groups="FABRIC_GROUPS"
      @commit="chooseFabric"
    />
    <ParameterFields group="weight" />
    <GrainField v-if="hasThreads(model)" />
    <AppButton label="Measure your fabric…" :icon="Ruler" @click="isMeasuring = true" />
  </PanelSection>
  <PanelSection title="Stiffness" closed>
    <SelectField label="Model" :value="model" :options="MODEL_OPTIONS" @commit="chooseModel" />
    <ParameterFields group="stiffness" />
  </PanelSection>
  <PanelSection title="Damping and drag" closed style="--label-width: 108px">
    <ParameterFields group="damping" />
  </PanelSection>
  <MeasureDialog v-if="isMeasuring" @close="isMeasuring = false" />
</template>
