import './no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './theme/tokens.css';
import './theme/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import AppWindow from './shell/AppWindow.vue';
import { restoreTheme } from './theme/theme.ts';

restoreTheme();
createApp(AppWindow).use(createPinia()).mount('#app');
