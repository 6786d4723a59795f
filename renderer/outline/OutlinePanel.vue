<script setup lang="ts">
import { BrainCircuit, Grab, Shirt, Spline } from '@lucide/vue';
import { ADD_OBSTACLE_COMMANDS, OBSTACLE_KINDS } from '../cloth/obstacle-commands.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useHealth } from '../health/health-store.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { useKeying } from '../motion/keying-store.ts';
import { useWarnings } from '../motion/warnings-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { type Part, useSelection } from '../shell/selection-store.ts';
import { formatCount } from '../ui/format.ts';
import PanelSection from '../ui/PanelSection.vue';
import { runMark, sequenceMark, warningMark } from './marks.ts';
import OutlineRow from './OutlineRow.vue';

const [project, selection, playback, jobs] = [
  useProject(),
  useSelection(),
  usePlayback(),
  useJobs(),
];

const [keying, warnings, health] = [useKeying(), useWarnings(), useHealth()];

// Choosing a thing leads to a step that shows it, unless the present one does.
function choosePart(part: Part): void {
  selection.selectPart(part);
  selection.step = 'cloth';
}

function chooseGrasp(index: number, { shiftKey }: MouseEvent): void {
  if (selection.step === 'motion') keying.chooseGrasp(index, shiftKey);
  else choosePart({ kind: 'grasp', index });
}

function isGraspSelected(index: number, name: string): boolean {
  if (selection.step === 'motion') return keying.chosenGrasps.includes(name);
  return selection.step === 'cloth' && selection.graspIndex === index;
}

function chooseSequence(index: number, { target }: MouseEvent): void {
  const problem = project.current.sequences[index].health?.problems.at(0);
  const isOnMark = (target as Element).closest('[role=img]') !== null;
  if (problem && isOnMark) return void health.show(problem);
  playback.showSequence(index);
  if (selection.step === 'cloth') selection.step = 'motion';
}

function chooseRun(name: string): void {
  selection.selectRun(name);
  if (selection.step === 'cloth' || selection.step === 'motion') selection.step = 'train';
}

function isObstacleSelected(index: number): boolean {
  const { part, step } = selection;
  return step === 'cloth' && part.kind === 'obstacle' && part.index === index;
}
</script>

<template>
  <aside class="outline-panel" aria-label="Outline">
    <PanelSection title="Scene">
      <OutlineRow
        label="Cloth"
        :icon="Shirt"
        :detail="formatCount(project.current.mesh.vertices, 'vertex', 'vertices')"
        :mark="warningMark(warnings.ofCloth)"
        :selected="selection.step === 'cloth' && selection.part.kind === 'cloth'"
        @click="choosePart({ kind: 'cloth' })"
      />
    </PanelSection>
    <PanelSection title="Grasps">
      <OutlineRow
        v-for="({ name }, index) in project.scene.grasps"
        :key="name"
        :label="name"
        :icon="Grab"
        :detail="formatCount(project.grasps.at(index)?.vertices.length ?? 0, 'vertex', 'vertices')"
        :selected="isGraspSelected(index, name)"
        @click="chooseGrasp(index, $event)"
      />
      <p v-if="project.scene.grasps.length === 0" class="muted">Click the cloth to hold it.</p>
    </PanelSection>
    <PanelSection title="Obstacles">
      <OutlineRow
        v-for="({ kind }, index) in project.scene.obstacles"
        :key="index"
        :label="`${kind} ${index + 1}`"
        :icon="OBSTACLE_KINDS[kind].icon"
        :selected="isObstacleSelected(index)"
        @click="choosePart({ kind: 'obstacle', index })"
      />
      <div class="row adders">
        <span class="grow muted">Add</span>
        <CommandButton
          v-for="command in ADD_OBSTACLE_COMMANDS"
          :key="command"
          :command
          look="icon"
        />
      </div>
    </PanelSection>
    <PanelSection title="Sequences">
      <template #actions><CommandButton command="edit.addSequence" look="icon" /></template>
      <div class="sequences">
        <OutlineRow
          v-for="(sequence, index) in project.current.sequences"
          :key="sequence.name"
          :label="sequence.name"
          :icon="Spline"
          :detail="project.scene.sequences[index].role"
          :mark="sequenceMark(sequence, warnings.ofSequence(sequence.name))"
          :selected="selection.step !== 'cloth' && selection.sequenceIndex === index"
          @click="chooseSequence(index, $event)"
        />
      </div>
      <p v-if="project.scene.sequences.length === 0" class="muted">Add one to move the grasps.</p>
    </PanelSection>
    <PanelSection title="Models">
      <OutlineRow
        v-for="run in project.current.runs"
        :key="run.name"
        :label="run.name"
        :icon="BrainCircuit"
        :mark="runMark(run, jobs.ofRun(run.name))"
        :selected="!['cloth', 'motion'].includes(selection.step) && selection.run === run"
        @click="chooseRun(run.name)"
      />
      <p v-if="project.current.runs.length === 0" class="muted">Make one in Train.</p>
    </PanelSection>
  </aside>
</template>

<style scoped>
.outline-panel {
  --section-gap: 0;
  --section-padding: 0 0 6px;
  overflow-y: auto;
}
.sequences {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  max-height: 42vh;
  overflow-y: auto;
}
p {
  padding: 0 10px 2px 24px;
}
.adders {
  gap: 0;
  padding: 0 4px 0 24px;
}
</style>
