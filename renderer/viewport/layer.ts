import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { inject, type InjectionKey, type ShallowRef, watchEffect } from 'vue';
import { along, type Point, positionOf } from '../../core/linalg/vector3.ts';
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

/** At an obstacle's pose. One of two copies is moved by `offset`, and cut off at `clipPlane`. */
export function placeMesh(
  mesh: Mesh,
  pose: readonly number[],
  offset: Point = [0, 0, 0],
  clipPlane?: Plane,
): void {
  mesh.position.set(...along(positionOf(pose, 0), offset));
  mesh.rotationQuaternion = Quaternion.FromArray(pose, 3);
  if (mesh.material) mesh.material.clipPlane = clipPlane ?? null;
}
