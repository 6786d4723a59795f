<script setup lang="ts">
import icon from '../../resources/icons/icon.svg';
import CommandButton from '../commands/CommandButton.vue';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useNotices } from '../shell/notices-store.ts';

const PICTURES = import.meta.glob<string>('../../resources/examples/*.svg', {
  eager: true,
  import: 'default',
});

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
      <header class="row">
        <img :src="icon" alt="" width="52" height="52" />
        <div>
          <h1>Selvage</h1>
          <p class="muted">Simulate a cloth, then train a model that plays it in real time.</p>
        </div>
      </header>
      <section class="examples">
        <h2>Start from an example</h2>
        <button
          v-for="{ name, title, summary } in page.examples"
          :key="name"
          class="card example"
          @click="openOnce(() => service.post('createFromExample', { example: name }))"
        >
          <img :src="PICTURES[`../../resources/examples/${name}.svg`]" alt="" />
          <strong>{{ title }}</strong>
          <span class="muted">{{ summary }}</span>
        </button>
      </section>
      <section>
        <h2>Start from your own cloth</h2>
        <div class="card drop">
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
        <p v-if="page.recent.length === 0" class="muted">Projects that you open are listed here.</p>
      </section>
      <p class="muted folder">New projects are saved in {{ page.projectsFolder }}</p>
    </div>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  flex: 1;
  padding: 20px 32px;
  overflow-y: auto;
}
.page {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, clamp(450px, 30vw, 580px)));
  align-items: start;
  gap: 22px 24px;
  margin: auto;
}
header,
.examples,
.folder {
  grid-column: 1 / -1;
  gap: 14px;
}
h1 {
  font-size: 22px;
  line-height: 1.2;
}
header p,
strong,
h2 {
  font-size: 13px;
}
h2,
strong {
  font-weight: 600;
}
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
}
.card {
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--panel);
  text-align: left;
}
button.card:hover {
  border-color: var(--accent-text);
}
.examples {
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 8px 12px;
}
.examples h2 {
  grid-column: 1 / -1;
}
.example {
  display: flex;
  flex-direction: column;
  padding-bottom: 10px;
  overflow: hidden;
}
.example img {
  width: 100%;
  aspect-ratio: 440 / 340;
  margin-bottom: 8px;
  background: var(--viewport);
}
.example :not(img) {
  padding: 0 12px;
}
.drop {
  display: grid;
  justify-items: center;
  gap: 8px;
  padding: 18px;
  border: 1px dashed var(--grid);
}
.page :deep(.app-button.grow) {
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
