import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { inject, type InjectionKey, type ShallowRef, watchEffect } from 'vue';
import { themeColor } from '../theme/theme.ts';
import type { SceneRenderer } from './scene-renderer.ts';

export const SCENE_RENDERER: InjectionKey<ShallowRef<SceneRenderer | undefined>> =
  Symbol('renderer');

type OnCleanup = (dispose: () => void) => void;

/**
 * Draws in the viewport for as long as the calling component is mounted. `draw` runs again when
 * anything it read changes, and a render follows. Without WebGL it never runs.
 */
export function useLayer(draw: (renderer: SceneRenderer, onCleanup: OnCleanup) => void): void {
  const provided = inject(SCENE_RENDERER);
  watchEffect((onCleanup) => {
    const renderer = provided?.value;
    if (!renderer) return;
    draw(renderer, onCleanup);
    renderer.redraw();
    onCleanup(() => renderer.redraw());
  });
}

export function tokenColor(token: string): Color3 {
  return Color3.FromHexString(themeColor(token));
}
