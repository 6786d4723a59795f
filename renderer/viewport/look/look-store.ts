import { defineStore } from 'pinia';
import { type Ref, ref, watch } from 'vue';

function rememberedFlag(name: string): Ref<boolean> {
  const key = `selvage.${name}`;
  const flag = ref(localStorage.getItem(key) === 'true');
  watch(flag, (isOn) => localStorage.setItem(key, String(isOn)));
  return flag;
}

/** How the viewport draws. It suits the machine and the user, so no project holds it. */
export const useLook = defineStore('look', () => ({
  /** Without sheen, shadows or ambient occlusion. */
  isPlain: rememberedFlag('plain'),
  isSmooth: rememberedFlag('smooth'),
}));
