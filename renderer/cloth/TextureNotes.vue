<script setup lang="ts">
import { TEXTURE_EXTENSIONS } from '../../core/formats/mesh-textures.ts';
import { useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import { chooseFiles } from '../ui/choose-files.ts';
import WarningNote from '../ui/WarningNote.vue';
import { useFabric } from '../viewport/look/fabric-store.ts';
import { addTextureFiles } from './texture-files.ts';

const props = defineProps<{ meshPath: string }>();
const [fabric, notices] = [useFabric(), useNotices()];

async function choose(): Promise<void> {
  await addTextureFiles(await chooseFiles(TEXTURE_EXTENSIONS), props.meshPath);
}
</script>

<template>
  <template v-if="fabric.missing.length > 0">
    <p class="muted names">
      The mesh takes its look from {{ fabric.missing.slice(0, 4).join(', ') }}, which the project
      lacks. The simulation does not need it.
    </p>
    <AppButton label="Add texture files…" @click="notices.attempt(choose)" />
  </template>
  <WarningNote
    v-if="fabric.unreadable.length > 0"
    :text="`${fabric.unreadable[0]} cannot be read as a PNG, JPEG or WebP image, so a check is drawn.`"
  />
</template>

<style scoped>
.names {
  overflow-wrap: anywhere;
}
</style>
