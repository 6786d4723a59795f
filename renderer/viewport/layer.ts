import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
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

export function litMaterial({ scene }: SceneRenderer, token: string): StandardMaterial {
  const material = new StandardMaterial(token, scene);
  material.diffuseColor = tokenColor(token);
  material.specularColor = new Color3(0.06, 0.06, 0.06);
  material.specularPower = 12;
  material.backFaceCulling = false;
  material.twoSidedLighting = true;
  return material;
}

export function flatMaterial({ scene }: SceneRenderer, color: Color3): StandardMaterial {
  const material = new StandardMaterial('flat', scene);
  material.emissiveColor = color;
  material.disableLighting = true;
  material.backFaceCulling = false;
  return material;
}
