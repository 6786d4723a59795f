import { ref } from 'vue';

type Theme = 'dark' | 'light';

const STORAGE_KEY = 'selvage.theme';
const theme = ref<Theme>('dark');

export const currentTheme = (): Theme => theme.value;

function apply(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.value = next;
}

/** Applies the theme that the user chose, or else the system's. */
export function restoreTheme(): void {
  const system = matchMedia('(prefers-color-scheme: light)').matches ? 'light' : 'dark';
  apply((localStorage.getItem(STORAGE_KEY) ?? system) === 'light' ? 'light' : 'dark');
}

export function toggleTheme(): void {
  apply(theme.value === 'dark' ? 'light' : 'dark');
  localStorage.setItem(STORAGE_KEY, theme.value);
}

/** A colour of tokens.css, for a canvas. An effect that calls this reruns on a change of theme. */
export function themeColor(token: string): string {
  void theme.value;
  return getComputedStyle(document.documentElement).getPropertyValue(`--${token}`).trim();
}
