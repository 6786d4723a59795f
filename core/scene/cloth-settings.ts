import { resolveMaterial } from '../materials/specs.ts';
import type { Cloth } from './cloth.ts';
import type { Scene } from './schema.ts';

export type ClothSettings = Omit<Cloth, 'mesh' | 'warp' | 'grasps' | 'obstacles'>;

/** The part of a cloth that needs no file. The jobs and the window both take it from here. */
export function clothSettings(scene: Scene): ClothSettings {
  return {
    material: resolveMaterial(scene.material),
    thickness: scene.thickness,
    // Left out when off, so that they are no part of such a scene's hash.
    selfCollision: scene.selfCollision || undefined,
    selfFriction: (scene.selfCollision && scene.selfFriction) || undefined,
    integrator: scene.integrator === 'accurate' ? scene.integrator : undefined,
    start: scene.start === 'settled' ? scene.start : undefined,
    wind: scene.wind,
    frameRate: scene.frameRate,
    tolerance: scene.tolerance,
  };
}
