<script setup lang="ts">
import { computed } from 'vue';
import { FABRIC_NAMES, type FabricName } from '../../core/materials/fabrics.ts';
import type { Material } from '../../core/materials/material.ts';
import { MATERIAL_MODEL_NAMES, MATERIAL_MODELS } from '../../core/materials/models/registry.ts';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import { changeMaterial } from './cloth-edits.ts';

const FABRIC_OPTIONS = [
  ...FABRIC_NAMES.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const),
  ['custom', 'Custom'] as const,
];
const MODEL_OPTIONS = MATERIAL_MODEL_NAMES.map(
  (name) => [name, MATERIAL_MODELS[name].title] as const,
);

const project = useProject();
const material = computed(() => resolveMaterial(project.scene.material));
const fabric = computed(() => {
  const { fabric: name, ...changes } = project.scene.material;
  return name && Object.keys(changes).length === 0 ? name : 'custom';
});
const parameters = computed(() => {
  const { bendUnit, unusedParameters } = MATERIAL_MODELS[material.value.model];
  const all = [
    ['density', 'Density', 'kg/m²', { above: 0 }, 'Mass of a square metre'],
    ['stretch', 'Stretch', 'N/m', { above: 0 }, 'Stiffness against stretching'],
    ['bend', 'Bend', bendUnit, { min: 0 }, 'Stiffness against bending'],
    ['poisson', 'Poisson ratio', '', { min: 0, max: 0.5 }, 'How much it narrows when stretched'],
    ['damping', 'Air drag', '1/s', { min: 0 }, 'How fast a swing dies down'],
  ] as const;
  return all.filter(([key]) => !unusedParameters.includes(key));
});

function change(changes: Partial<Material>): void {
  void project.edit(changeMaterial((spec) => ({ ...resolveMaterial(spec), ...changes })));
}

function chooseModel(model: Material['model']): void {
  const { bendUnit, typicalBend } = MATERIAL_MODELS[model];
  const keepsUnit = bendUnit === MATERIAL_MODELS[material.value.model].bendUnit;
  change(keepsUnit ? { model } : { model, bend: typicalBend });
}

function chooseFabric(name: FabricName | 'custom'): void {
  if (name === 'custom') change({});
  else void project.edit(changeMaterial(() => ({ fabric: name })));
}
</script>

<template>
  <PanelSection title="Material">
    <SelectField label="Fabric" :value="fabric" :options="FABRIC_OPTIONS" @commit="chooseFabric" />
    <SelectField
      label="Model"
      :value="material.model"
      :options="MODEL_OPTIONS"
      @commit="chooseModel"
    />
    <NumberField
      v-for="[key, label, unit, limits, hint] in parameters"
      :key
      :label
      :unit
      :limits
      :hint
      :value="material[key]"
      @commit="change({ [key]: $event })"
    />
  </PanelSection>
</template>
