<script setup lang="ts">
import {
  MenubarContent,
  MenubarItem,
  MenubarMenu,
  MenubarPortal,
  MenubarRoot,
  MenubarTrigger,
} from 'reka-ui';
import { computed } from 'vue';
import { commands, menuOf, MENUS, runCommand } from './registry.ts';

const menus = computed(() =>
  Object.keys(MENUS)
    .map((title) => ({
      title,
      items: [...commands.values()].filter((command) => menuOf(command) === title),
    }))
    .filter(({ items }) => items.length > 0),
);
</script>

<template>
  <MenubarRoot class="command-menu">
    <MenubarMenu v-for="{ title, items } in menus" :key="title">
      <MenubarTrigger class="trigger">{{ title }}</MenubarTrigger>
      <MenubarPortal>
        <MenubarContent class="popup command-list" :side-offset="4">
          <MenubarItem
            v-for="command in items"
            :key="command.id"
            class="row item"
            :disabled="command.blockedBy?.() !== undefined"
            :title="command.blockedBy?.()"
            @select="runCommand(command.id)"
          >
            <span class="grow">{{ command.title }}</span>
            <span class="muted">{{ command.shortcut }}</span>
          </MenubarItem>
        </MenubarContent>
      </MenubarPortal>
    </MenubarMenu>
  </MenubarRoot>
</template>

<style>
.command-menu {
  display: flex;
}
.command-menu .trigger,
.command-list .item {
  height: var(--row);
  padding: 0 8px;
  border-radius: var(--radius);
  cursor: default;
}
.command-menu .trigger:hover,
.command-menu .trigger[data-state='open'],
.command-list [data-highlighted] {
  outline: none;
  background: var(--hover);
}
.command-list {
  min-width: 240px;
  max-height: calc(100vh - 48px);
  overflow-y: auto;
  padding: 4px;
}
.command-list [data-disabled] {
  opacity: 0.5;
}
</style>
