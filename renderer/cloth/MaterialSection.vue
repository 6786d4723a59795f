<script setup lang="ts">
import { computed } from 'vue';
import { FABRIC_NAMES, type FabricName } from '../../core/scene/materials/fabrics.ts';
import type { Material } from '../../core/scene/materials/material.ts';
import { resolveMaterial } from '../../core/scene/materials/specs.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import { changeMaterial } from './cloth-edits.ts';

const FABRIC_OPTIONS = [
  ...FABRIC_NAMES.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const),
  ['custom', 'Custom'] as const,
];
/** The two models measure bending in different units, so a number cannot be carried over. */
const TYPICAL_BEND = { fem: 2e-6, 'mass-spring': 0.2 };

const project = useProject();
const material = computed(() => resolveMaterial(project.scene.material));
const fabric = computed(() => {
  const { fabric: name, ...changes } = project.scene.material;
  return name && Object.keys(changes).length === 0 ? name : 'custom';
});
const parameters = computed(() => {
  const isFem = material.value.model === 'fem';
  const all = [
    ['density', 'Density', 'kg/m²', { above: 0 }, 'Mass of a square metre'],
    ['stretch', 'Stretch', 'N/m', { above: 0 }, 'Stiffness against stretching'],
    ['bend', 'Bend', isFem ? 'N·m' : 'N/m', { min: 0 }, 'Stiffness against bending'],
    ['poisson', 'Poisson ratio', '', { min: 0, max: 0.5 }, 'How much it narrows when stretched'],
    ['damping', 'Air drag', '1/s', { min: 0 }, 'How fast a swing dies down'],
  ] as const;
  return all.filter(([key]) => isFem || key !== 'poisson');
});

function change(changes: Partial<Material>): void {
  void project.edit(changeMaterial((spec) => ({ ...resolveMaterial(spec), ...changes })));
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
      :options="[
        ['fem', 'Finite elements'],
        ['mass-spring', 'Mass-spring'],
      ]"
      @commit="change({ model: $event, bend: TYPICAL_BEND[$event] })"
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
