<script setup lang="ts">
import { FileUp, FolderOpen, Grid3x3 } from '@lucide/vue';
import { onUnmounted, ref, shallowRef } from 'vue';
import type { MeshReport } from '../../core/mesh/inspect.ts';
import { useCommands } from '../commands/registry.ts';
import { service } from '../project/service.ts';
import { desktop } from '../shell/desktop.ts';
import { useNotices } from '../shell/notices-store.ts';
import { chooseFile } from '../ui/choose-file.ts';
import ImportMeshDialog from './ImportMeshDialog.vue';
import OpenProjectDialog from './OpenProjectDialog.vue';

const notices = useNotices();
const importing = shallowRef<{ file: File; report: MeshReport }>();
const asksForPath = ref(false);

async function inspect(file: File | undefined): Promise<void> {
  if (!file) return;
  const report = await service.upload('inspectMesh', { fileName: file.name }, file);
  importing.value = { file, report };
}

async function openProject(): Promise<void> {
  asksForPath.value = !desktop;
  const path = await desktop?.chooseProject();
  if (path !== undefined) await service.post('openProject', { path });
}

useCommands([
  {
    id: 'project.importMesh',
    title: 'Import a mesh…',
    icon: FileUp,
    run: async () => inspect(await chooseFile('.obj')),
  },
  {
    id: 'project.newSheet',
    title: 'New square sheet',
    icon: Grid3x3,
    run: () => service.post('createFromSheet', {}),
  },
  {
    id: 'project.open',
    title: 'Open a project…',
    icon: FolderOpen,
    shortcut: 'Ctrl+O',
    run: openProject,
  },
]);

function drop(event: DragEvent): void {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  void notices.attempt(() => inspect(file));
}

const listening = new AbortController();
addEventListener('dragover', (event) => event.preventDefault(), { signal: listening.signal });
addEventListener('drop', drop, { signal: listening.signal });
onUnmounted(() => listening.abort());
</script>

<template>
  <ImportMeshDialog v-if="importing" v-bind="importing" @close="importing = undefined" />
  <OpenProjectDialog v-if="asksForPath" @close="asksForPath = false" />
</template>
