<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import CameraSection from '../cameras/CameraSection.vue';
import FitSection from '../observations/FitSection.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import StepPanel from '../ui/StepPanel.vue';
import { changeSolver } from './cloth-edits.ts';
import ContactSection from './ContactSection.vue';
import MaterialSection from './material/MaterialSection.vue';
import MeshSection from './MeshSection.vue';
import PartSection from './PartSection.vue';
import StartSection from './StartSection.vue';

const INTEGRATORS = [
  ['accurate', 'Accurate'],
  ['euler', 'Backward Euler'],
] as const;

const [project, selection] = [useProject(), useSelection()];
</script>

<template>
  <StepPanel>
    <PartSection v-if="selection.part.kind !== 'cloth'" v-bind="selection.part" />
    <MeshSection />
    <MaterialSection />
    <FitSection />
    <ContactSection />
    <StartSection />
    <CameraSection />
    <PanelSection title="Solver" closed>
      <SelectField
        label="Integrator"
        hint="Backward Euler is the paper's. It is faster, but it damps every swing"
        :value="project.scene.integrator ?? 'euler'"
        :options="INTEGRATORS"
        @commit="project.edit(changeSolver({ integrator: $event }))"
      />
      <NumberField
        label="Frame rate"
        unit="frames/s"
        :value="project.scene.frameRate"
        :limits="{ min: 1 }"
        @commit="project.edit(changeSolver({ frameRate: $event }))"
      />
      <NumberField
        label="Tolerance"
        unit="of the weight"
        hint="A frame is solved when the force left over is at most this share of the cloth's weight"
        :value="project.scene.tolerance"
        :limits="{ above: 0, max: 1 }"
        @commit="project.edit(changeSolver({ tolerance: $event }))"
      />
    </PanelSection>
    <template #action>
      <p v-if="project.scene.grasps.length === 0" class="muted">
        Nothing holds the cloth yet. Select a vertex, and add a grasp there.
      </p>
      <AppButton
        label="Continue to Motion"
        :icon="ArrowRight"
        look="primary"
        @click="selection.step = 'motion'"
      />
    </template>
  </StepPanel>
</template>
