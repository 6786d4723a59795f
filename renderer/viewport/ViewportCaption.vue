<template>
  <p class="caption"><slot /></p>
</template>

<style scoped>
.caption {
  position: absolute;
  top: 8px;
  left: 8px;
  max-width: calc(100% - 170px);
  padding: 5px 10px;
  border-radius: 6px;
  background: var(--panel);
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
