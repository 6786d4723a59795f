<script setup lang="ts">
import { CircleAlert, X } from '@lucide/vue';
import AppButton from '../ui/AppButton.vue';
import { useNotices } from './notices-store.ts';

const notices = useNotices();
</script>

<template>
  <div class="notices">
    <div v-for="message in notices.messages" :key="message" class="popup row" role="alert">
      <CircleAlert class="danger" />
      <p class="grow">{{ message }}</p>
      <AppButton label="Dismiss" :icon="X" look="icon" @click="notices.messages.delete(message)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  top: 88px;
  left: calc(50% - 260px);
  z-index: 30;
  display: grid;
  gap: 6px;
  width: 480px;
}
.popup {
  gap: 10px;
  padding: 8px 8px 8px 12px;
  border-color: var(--danger);
  overflow-wrap: anywhere;
}
</style>
