import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';
import { noticePlugins } from '../build/notices.ts';

const notices = noticePlugins();

export default defineConfig({
  plugins: [vue(), notices.page],
  worker: { plugins: () => [notices.worker] },
  define: { __VUE_OPTIONS_API__: false },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // The page comes from the same machine, so one large script costs nothing.
    chunkSizeWarningLimit: 3000,
  },
});
