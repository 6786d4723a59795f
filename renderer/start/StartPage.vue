<script setup lang="ts">
import icon from '../../resources/icons/icon.svg';
import CommandButton from '../commands/CommandButton.vue';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useNotices } from '../shell/notices-store.ts';
import ExampleGallery from './ExampleGallery.vue';

const notices = useNotices();
const page = useLoaded(
  () => 'start',
  () => service.get('startPage', {}),
);

let isOpening = false;

/** A second click must not make a second project. */
async function openOnce(open: () => Promise<unknown>): Promise<void> {
  if (isOpening) return;
  isOpening = true;
  isOpening = await notices.attempt(open);
}

const dateOf = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
</script>

<template>
  <main class="start">
    <div v-if="page" class="page">
      <div class="own">
        <header class="row">
          <img :src="icon" alt="" width="52" height="52" />
          <div>
            <h1>Selvage</h1>
            <p class="muted">Simulate a cloth, then train a model that plays it in real time.</p>
          </div>
        </header>
        <section>
          <h2>Start from your own cloth</h2>
          <div class="drop">
            <CommandButton command="project.importMesh" look="primary" />
            <p class="muted">or drop an OBJ, PLY, STL, OFF or glTF file on this window</p>
          </div>
          <div class="row">
            <CommandButton command="project.newSheet" class="grow" />
            <CommandButton command="project.open" class="grow" />
          </div>
        </section>
        <section>
          <h2>Recent projects</h2>
          <button
            v-for="{ name, path, openedAt } in page.recent"
            :key="path"
            class="row recent"
            :title="path"
            @click="openOnce(() => service.post('openProject', { path }))"
          >
            <span class="grow clipped">{{ name }}</span>
            <span class="muted">{{ dateOf(openedAt) }}</span>
          </button>
          <p v-if="page.recent.length === 0" class="muted">
            Projects that you open are listed here.
          </p>
        </section>
        <p class="muted folder">New projects are saved in {{ page.projectsFolder }}</p>
      </div>
      <ExampleGallery
        :examples="page.examples"
        @open="(example) => openOnce(() => service.post('createFromExample', { example }))"
      />
    </div>
  </main>
</template>

<style scoped>
.start {
  flex: 1;
  overflow-y: auto;
}
.page {
  display: grid;
  grid-template-columns: clamp(260px, 22vw, 340px) minmax(0, 1fr);
  align-items: start;
  gap: 32px;
  max-width: 1560px;
  margin: 0 auto;
  padding: 24px 32px;
}
.own {
  position: sticky;
  top: 24px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 22px;
}
header {
  gap: 14px;
}
.folder {
  overflow-wrap: anywhere;
}
h1 {
  font-size: 22px;
  line-height: 1.2;
}
h2 {
  font-size: 13px;
  font-weight: 600;
}
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
}
div.row {
  flex-wrap: wrap;
}
.drop {
  display: grid;
  justify-items: center;
  gap: 8px;
  padding: 18px;
  border: 1px dashed var(--grid);
  border-radius: 8px;
  background: var(--panel);
  text-align: center;
}
.page :deep(.app-button.grow) {
  flex-basis: auto;
  height: 28px;
  border: 1px solid var(--line);
}
.page :deep(.app-button.grow:not(:hover)) {
  background: var(--panel);
}
.recent {
  height: var(--row);
  margin: -3px -8px;
  padding: 0 8px;
  border-radius: var(--radius);
  text-align: left;
}
.recent:hover {
  background: var(--hover);
}
</style>
