<script setup lang="ts">
import { FileUp, FolderOpen, Grid3x3 } from '@lucide/vue';
import { ref, shallowRef } from 'vue';
import { FRAME_EXTENSIONS } from '../../core/formats/frame-readers.ts';
import { MESH_EXTENSIONS } from '../../core/formats/mesh-readers.ts';
import { TEXTURE_EXTENSIONS } from '../../core/formats/mesh-textures.ts';
import { useCommands } from '../commands/registry.ts';
import { TABLE_EXTENSIONS, useNewSequence } from '../motion/new-sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { desktop } from '../shell/desktop.ts';
import { useNotices } from '../shell/notices-store.ts';
import { chooseFiles, hasExtension } from '../ui/choose-files.ts';
import DropZone from './DropZone.vue';
import ImportMeshDialog from './ImportMeshDialog.vue';
import { type MeshReading, readWholeMesh } from './mesh-reading.ts';
import OpenProjectDialog from './OpenProjectDialog.vue';

const [project, notices] = [useProject(), useNotices()];
const importing = shallowRef<{ file: File; textureFiles: File[]; whole: MeshReading }>();
const reading = ref<string>();
const asksForPath = ref(false);

/** A mesh often comes with its materials and textures. */
async function inspect(files: File[]): Promise<void> {
  const file = files.find((each) => hasExtension(each, MESH_EXTENSIONS)) ?? files.at(0);
  if (!file) return;
  const textureFiles = files.filter((each) => hasExtension(each, TEXTURE_EXTENSIONS));
  [importing.value, reading.value] = [undefined, file.name];
  try {
    importing.value = { file, textureFiles, whole: await readWholeMesh(file) };
  } finally {
    reading.value = undefined;
  }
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
    run: async () => inspect(await chooseFiles([...MESH_EXTENSIONS, ...TEXTURE_EXTENSIONS])),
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

async function importDropped(files: File[]): Promise<void> {
  const [file] = files;
  const isTable = hasExtension(file, TABLE_EXTENSIONS);
  const areFrames =
    files.length > 1
      ? files.every((each) => hasExtension(each, ['.obj']))
      : hasExtension(file, FRAME_EXTENSIONS);
  if (hasExtension(file, ['.selvage'])) {
    throw new Error(`${file.name}: a project is opened where it lies. Use File, Open a project.`);
  }
  if (!isTable && !areFrames) return inspect(files);
  if (!project.state)
    throw new Error(`${file.name}: import the cloth's mesh first, then its motion or its frames.`);
  return areFrames ? useNewSequence().importFrames(files) : useNewSequence().importTable(file);
}
</script>

<template>
  <DropZone
    :text="
      project.state
        ? 'Drop a motion table, frames of this cloth, or a mesh for a new project'
        : 'Drop a mesh to import it'
    "
    @files="notices.attempt(() => importDropped($event))"
  />
  <p v-if="reading" class="popup clipped reading" role="status">Reading {{ reading }}…</p>
  <ImportMeshDialog v-if="importing" v-bind="importing" @close="importing = undefined" />
  <OpenProjectDialog v-if="asksForPath" @close="asksForPath = false" />
</template>

<style scoped>
.reading {
  position: fixed;
  top: 48px;
  left: 50%;
  max-width: 60%;
  padding: 8px 14px;
  translate: -50%;
}
</style>
