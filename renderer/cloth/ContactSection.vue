<script setup lang="ts">
import { hasAir } from '../../core/materials/parameters.ts';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { DEFAULT_THICKNESS } from '../../core/scene/cloth.ts';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import CheckField from '../ui/CheckField.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import VectorField from '../ui/VectorField.vue';
import WarningNote from '../ui/WarningNote.vue';
import { changeContact } from './cloth-edits.ts';
import { INTERSECTING, useMarkedPlaces } from './marked-places-store.ts';

const [project, marked] = [useProject(), useMarkedPlaces()];
</script>

<template>
  <PanelSection title="Contact and air">
    <NumberField
      label="Thickness"
      unit="mm"
      hint="How far the cloth keeps from obstacles, and from itself"
      :value="1000 * (project.scene.thickness ?? DEFAULT_THICKNESS)"
      :limits="{ min: 0.5, max: 100 }"
      @commit="project.edit(changeContact({ thickness: $event / 1000 }))"
    />
    <CheckField
      label="Self-collision"
      :value="project.scene.selfCollision"
      @commit="project.edit(changeContact({ selfCollision: $event }))"
    />
    <NumberField
      v-if="project.scene.selfCollision"
      label="Self-friction"
      hint="Coulomb's coefficient of friction, where the cloth lies on itself"
      :value="project.scene.selfFriction ?? 0"
      :limits="{ min: 0, max: 10 }"
      @commit="project.edit(changeContact({ selfFriction: $event }))"
    />
    <WarningNote
      v-if="marked.intersections.length > 0"
      text="The mesh passes through itself at rest, and will stay caught there. Mend those places, or turn self-collision off."
    >
      <AppButton label="Show the crossings" @click="marked.show(INTERSECTING)" />
    </WarningNote>
    <CheckField
      :label="
        hasAir(resolveMaterial(project.scene.material))
          ? 'A wind blows'
          : 'Air presses on the cloth'
      "
      :value="project.scene.wind !== undefined"
      @commit="project.edit(changeContact({ wind: $event ? [0, 0, 0] : undefined }))"
    />
    <VectorField
      v-if="project.scene.wind"
      label="Wind"
      unit="m/s"
      :value="project.scene.wind"
      @commit="project.edit(changeContact({ wind: $event }))"
    />
  </PanelSection>
</template>
