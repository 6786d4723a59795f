<script setup lang="ts">
import icon from '../../resources/icons/icon.svg';
import CommandButton from '../commands/CommandButton.vue';
import CommandMenu from '../commands/CommandMenu.vue';
import JobList from '../jobs/JobList.vue';
import JobSummary from '../jobs/JobSummary.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from './selection-store.ts';
import { STEPS } from './steps.ts';

const [project, selection] = [useProject(), useSelection()];
</script>

<template>
  <header class="top-bar">
    <div class="row">
      <img :src="icon" alt="Selvage" width="20" height="20" />
      <CommandMenu />
      <template v-if="project.state">
        <h1 class="clipped" :title="project.state.path">{{ project.state.name }}</h1>
        <span class="muted">{{ project.isSaving ? 'Saving' : 'Saved' }}</span>
      </template>
    </div>
    <nav aria-label="Steps">
      <template v-if="project.state">
        <button
          v-for="({ title }, id) in STEPS"
          :key="id"
          :aria-current="selection.step === id ? 'step' : undefined"
          @click="selection.step = id"
        >
          {{ title }}
        </button>
      </template>
    </nav>
    <div class="row end">
      <JobSummary />
      <JobList v-if="project.state" />
      <CommandButton command="view.palette" look="icon" />
      <CommandButton command="edit.undo" look="icon" />
      <CommandButton command="edit.redo" look="icon" />
      <CommandButton command="edit.history" look="icon" />
      <CommandButton command="view.theme" look="icon" />
    </div>
  </header>
</template>

<style scoped>
.top-bar {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
  gap: 16px;
  height: 38px;
  padding: 0 10px;
  border-bottom: 1px solid var(--line);
}
h1 {
  padding-left: 12px;
  border-left: 1px solid var(--line);
  font-weight: 600;
}
nav {
  display: flex;
}
nav button {
  padding: 0 16px;
  color: var(--muted);
  font-size: 13px;
  font-weight: 500;
}
nav button:hover,
nav [aria-current] {
  color: var(--text);
}
nav [aria-current] {
  box-shadow: inset 0 -2px var(--accent-text);
}
.end {
  justify-content: end;
}
/* Equal sides would keep the steps in the middle, at the cost of the project's name. */
@media (width < 1280px) {
  .top-bar {
    grid-template-columns: minmax(0, 1fr) auto 310px;
    gap: 10px;
  }
  nav button {
    padding: 0 9px;
  }
  .end :deep(.summary > span) {
    display: none;
  }
}
</style>
