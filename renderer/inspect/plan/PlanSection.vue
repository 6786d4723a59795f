<script setup lang="ts">
import { computed } from 'vue';
import { MAX_GOAL_SECONDS } from '../../../core/control/planning/goal.ts';
import CommandButton from '../../commands/CommandButton.vue';
import CodeSnippet from '../../export/CodeSnippet.vue';
import JobProgress from '../../jobs/JobProgress.vue';
import FieldRow from '../../ui/FieldRow.vue';
import { formatNumber } from '../../ui/format.ts';
import NumberField from '../../ui/NumberField.vue';
import PanelSection from '../../ui/PanelSection.vue';
import VectorField from '../../ui/VectorField.vue';
import WarningNote from '../../ui/WarningNote.vue';
import { usePlan } from './plan-store.ts';

const planning = usePlan();
const goalFile = computed(() => {
  const { targets, speedLimit, tolerance } = planning.goal;
  const lines = targets.map((target) => `    ${JSON.stringify(target)}`).join(',\n');
  return `{\n  "speedLimit": ${speedLimit},\n  "tolerance": ${tolerance},\n  "targets": [\n${lines}\n  ]\n}`;
});
</script>

<template>
  <PanelSection title="Goal">
    <NumberField
      label="Time"
      unit="s"
      hint="When the selected vertex, or the next one, should be at its target"
      :value="planning.time"
      :limits="{ min: 0.1, max: MAX_GOAL_SECONDS }"
      @commit="planning.setTime"
    />
    <template v-if="planning.selected !== undefined">
      <VectorField
        label="Position"
        unit="m"
        :value="planning.targets[planning.selected].at"
        @commit="planning.change(planning.selected, { at: $event })"
      />
      <CommandButton command="model.removeTarget" />
    </template>
    <NumberField
      label="Top speed"
      unit="m/s"
      hint="Of each grasp"
      :value="planning.speedLimit"
      :limits="{ min: 0.001, max: 100 }"
      @commit="planning.speedLimit = $event"
    />
    <NumberField
      label="Tolerance"
      unit="m"
      hint="The goal counts as reached within this distance"
      :value="planning.tolerance"
      :limits="{ min: 0.0001, max: 10 }"
      @commit="planning.tolerance = $event"
    />
    <JobProgress
      v-if="planning.job"
      :job="planning.job"
      :counts="planning.job.progress?.stage === 'planning' ? 'rounds' : 'frames'"
      stop-label="Stop planning"
    />
    <CommandButton v-else command="model.findMotion" />
  </PanelSection>
  <PanelSection v-if="planning.report" title="Planned motion">
    <p role="status">
      {{ planning.report.sequence }} {{ planning.report.isReached ? 'reaches' : 'does not reach' }}
      the goal.
    </p>
    <FieldRow label="Model">{{ formatNumber(planning.report.predicted) }} mm away</FieldRow>
    <FieldRow label="Reference">{{ formatNumber(planning.report.simulated) }} mm away</FieldRow>
    <WarningNote v-for="doubt in planning.report.doubts" :key="doubt" :text="doubt" />
    <CommandButton command="model.showPlan" />
  </PanelSection>
  <PanelSection v-if="planning.targets.length > 0" title="As a file" closed>
    <CodeSnippet language="JSON" note="for selvage plan --goal" :code="goalFile" />
  </PanelSection>
</template>
