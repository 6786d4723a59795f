<template>
  <div class="dock-panel">
    <header class="row"><slot name="header" /></header>
    <div><slot /></div>
  </div>
</template>

<style scoped>
.dock-panel {
  display: grid;
  grid-template: 32px minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}
header {
  padding: 0 8px;
  border-bottom: 1px solid var(--line);
  white-space: nowrap;
}
</style>
