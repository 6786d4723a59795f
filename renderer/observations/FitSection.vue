<script setup lang="ts">
import CommandButton from '../commands/CommandButton.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useProject } from '../project/project-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import { useFit } from './fit-store.ts';
import FitFindings from './FitFindings.vue';

const [project, fit] = [useProject(), useFit()];
</script>

<template>
  <PanelSection
    v-if="fit.job || project.scene.sequences.some(({ observations }) => observations)"
    title="Fit"
  >
    <JobProgress v-if="fit.job" :job="fit.job" counts="rounds" stop-label="Stop the fit" />
    <template v-else>
      <p v-if="fit.wasStopped" class="muted">
        The fit was stopped. It resumes if the cloth and the observations are still the same.
      </p>
      <FitFindings v-else-if="fit.report" :report="fit.report" />
      <p v-else class="muted">
        Finds the material that follows the markers of the training sequences best. Test sequences
        check it.
      </p>
      <CommandButton command="run.fit" />
    </template>
  </PanelSection>
</template>
