<script setup lang="ts">
import { computed } from 'vue';
import { resolveMaterial, withParameters } from '../../../core/materials/specs.ts';
import { useProject } from '../../project/project-store.ts';
import NumberField from '../../ui/NumberField.vue';
import { changeMaterial } from '../cloth-edits.ts';
import { type ParameterGroup, parameterFields } from './parameter-fields.ts';

defineProps<{ group: ParameterGroup }>();

const project = useProject();
const material = computed(() => resolveMaterial(project.scene.material));

function change(key: string, value: number): void {
  void project.edit(changeMaterial((spec) => withParameters(spec, { [key]: value })));
}
</script>

<template>
  <NumberField
    v-for="[key, field] in parameterFields(material.model, group, !!project.scene.wind)"
    :key
    v-bind="field"
    :value="material[key]"
    @commit="change(key, $event)"
  />
</template>
