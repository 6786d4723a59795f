<template>
  <div class="dock-panel">
    <header class="row"><slot name="header" /></header>
    <div><slot /></div>
  </div>
</template>

<style scoped>
.dock-panel {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}
header {
  flex-wrap: wrap;
  min-height: 32px;
  padding: 3px 8px;
  border-bottom: 1px solid var(--line);
  white-space: nowrap;
}
</style>
