<script setup lang="ts">
import { Search } from '@lucide/vue';
import {
  DialogContent,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
  ListboxContent,
  ListboxFilter,
  ListboxItem,
  ListboxRoot,
  VisuallyHidden,
} from 'reka-ui';
import { computed, nextTick, ref } from 'vue';
import { searchByTitle } from './command-search.ts';
import { commands, menuOf, MENUS, runCommand, useCommands } from './registry.ts';

const ID = 'view.palette';
const isOpen = ref(false);
const text = ref('');

const inMenuOrder = computed(() =>
  [...Object.keys(MENUS), undefined].flatMap((menu) =>
    [...commands.values()].filter((command) => menuOf(command) === menu),
  ),
);
/** What can run now comes first. */
const found = computed(() =>
  searchByTitle(inMenuOrder.value, text.value)
    .filter(({ id }) => id !== ID)
    .map((command) => ({ command, obstacle: command.blockedBy?.() }))
    .sort((a, b) => Number(a.obstacle !== undefined) - Number(b.obstacle !== undefined)),
);

async function choose(id: string): Promise<void> {
  isOpen.value = false;
  // The command may open a dialog of its own.
  await nextTick();
  await runCommand(id);
}

useCommands([
  {
    id: ID,
    title: 'Find a command…',
    icon: Search,
    shortcut: 'Ctrl+K',
    worksInFields: true,
    run() {
      text.value = '';
      isOpen.value = !isOpen.value;
    },
  },
]);
</script>

<template>
  <DialogRoot v-if="isOpen" v-model:open="isOpen">
    <DialogPortal>
      <DialogOverlay class="dialog-backdrop" />
      <DialogContent class="popup command-palette" :aria-describedby="undefined">
        <VisuallyHidden><DialogTitle>Commands</DialogTitle></VisuallyHidden>
        <ListboxRoot highlight-on-hover>
          <div class="row search">
            <Search class="muted" />
            <ListboxFilter
              v-model="text"
              class="grow"
              aria-label="Command"
              placeholder="Type a command"
              auto-focus
            />
          </div>
          <div v-if="found.length > 0" class="results" tabindex="0">
            <ListboxContent aria-label="Matching commands">
              <ListboxItem
                v-for="{ command, obstacle } in found"
                :key="command.id"
                class="row item"
                :value="command.id"
                @select.prevent="obstacle ?? choose(command.id)"
              >
                <span class="muted menu">{{ menuOf(command) }}</span>
                <span :class="['title', { muted: obstacle }]">{{ command.title }}</span>
                <span class="grow clipped muted reason">{{ obstacle }}</span>
                <kbd v-if="command.shortcut">{{ command.shortcut }}</kbd>
              </ListboxItem>
            </ListboxContent>
          </div>
          <p v-else class="muted">No command has that name.</p>
        </ListboxRoot>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.command-palette {
  position: fixed;
  top: 12%;
  left: calc(50% - 280px);
  width: 560px;
}
.command-palette .search {
  height: 40px;
  padding: 0 12px;
  border-bottom: 1px solid var(--line);
  font-size: 14px;
}
.command-palette input {
  outline: none;
}
.command-palette .results {
  max-height: 50vh;
  padding: 4px;
  overflow-y: auto;
}
.command-palette p {
  padding: 12px;
}
.command-palette .item {
  height: 28px;
  padding: 0 8px;
  border-radius: var(--radius);
  white-space: nowrap;
  cursor: default;
}
.command-palette [data-highlighted] {
  outline: none;
  background: var(--hover);
}
.command-palette .menu {
  flex: none;
  width: 42px;
}
.command-palette .reason {
  font-size: 11px;
  text-align: right;
}
.command-palette kbd {
  padding: 0 5px;
  border: 1px solid var(--grid);
  border-radius: 3px;
  color: var(--muted);
  font: inherit;
  font-size: 11px;
}
</style>
