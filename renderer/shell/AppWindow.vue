<script setup lang="ts">
import { SunMoon } from '@lucide/vue';
import { TooltipProvider } from 'reka-ui';
import { onUnmounted, watchEffect } from 'vue';
import CommandPalette from '../commands/CommandPalette.vue';
import { runCommand, useCommands } from '../commands/registry.ts';
import { markClickedButton, runShortcut } from '../commands/shortcuts.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { connection, connectToService } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';
import ProjectDialogs from '../start/ProjectDialogs.vue';
import StartPage from '../start/StartPage.vue';
import { toggleTheme } from '../theme/theme.ts';
import { desktop } from './desktop.ts';
import NoticeList from './NoticeList.vue';
import ProjectWorkspace from './ProjectWorkspace.vue';
import TopBar from './TopBar.vue';

const project = useProject();
// Its store must be listening before the first events come.
useJobs();
onUnmounted(connectToService());

useCommands([{ id: 'view.theme', title: 'Switch theme', icon: SunMoon, run: toggleTheme }]);
desktop?.onCommand((id) => void runCommand(id));
addEventListener('keydown', runShortcut);
addEventListener('pointerdown', markClickedButton);

watchEffect(() => {
  document.title = project.state ? `${project.state.name} · Selvage` : 'Selvage';
});
</script>

<template>
  <TooltipProvider :delay-duration="400" disable-hoverable-content>
    <div class="window">
      <ProjectDialogs />
      <TopBar />
      <p v-if="connection === 'lost' && desktop" class="offline" role="alert">
        The service is starting again. Your edits are saved.
      </p>
      <p v-else-if="connection === 'lost'" class="offline" role="alert">
        The service does not answer. Your edits are saved. Start Selvage again, and this page
        reconnects; if it does not, open the address that Selvage prints.
      </p>
      <ProjectWorkspace v-if="project.state" :key="project.state.path" />
      <StartPage v-else-if="project.state === null" />
    </div>
    <CommandPalette />
    <NoticeList />
  </TooltipProvider>
</template>

<style scoped>
.window {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.offline {
  padding: 6px;
  border-bottom: 1px solid var(--line);
  color: var(--warning);
  text-align: center;
}
</style>
