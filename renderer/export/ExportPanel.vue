<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import MainAction from '../commands/MainAction.vue';
import ModelChoice from '../inspect/ModelChoice.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { formatNumber } from '../ui/format.ts';
import PanelSection from '../ui/PanelSection.vue';
import StepPanel from '../ui/StepPanel.vue';
import CodeSnippet from './CodeSnippet.vue';

const [project, selection] = [useProject(), useSelection()];

const snippet = computed(
  () => `import { readFileSync } from 'node:fs';
import { LearnedCloth } from 'selvage/runtime';

const cloth = LearnedCloth.load(
  readFileSync(${JSON.stringify(`${selection.run?.name}.safetensors`)}));
const poses = cloth.restPoses();
poses[2] += 0.01; // Lift a grasp.
const vertices = cloth.step(poses);`,
);
</script>

<template>
  <StepPanel>
    <ModelChoice />
    <PanelSection title="Frames">
      <p v-if="selection.sequence" class="muted">
        NumPy .npy files: float32 of shape ({{ selection.sequence.frames }},
        {{ project.current.mesh.vertices }}, 3), in metres with Z up.
      </p>
      <CommandButton command="export.reference" />
      <CommandButton command="export.rollout" />
    </PanelSection>
    <PanelSection v-if="selection.run?.model" title="Model">
      <p class="muted">
        One .safetensors file of {{ formatNumber(selection.run.model.byteLength / 1e6, 2) }} MB,
        with its mesh and grasps. It plays without TensorFlow.js.
      </p>
      <CodeSnippet language="JavaScript" :code="snippet" />
    </PanelSection>
    <template #action><MainAction command="export.model" /></template>
  </StepPanel>
</template>
