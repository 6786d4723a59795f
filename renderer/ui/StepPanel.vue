<template>
  <div class="step-panel">
    <div class="sections"><slot /></div>
    <footer><slot name="action" /></footer>
  </div>
</template>

<style scoped>
.step-panel {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}
.sections {
  overflow-y: auto;
}
footer {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 10px;
  border-top: 1px solid var(--line);
}
</style>
