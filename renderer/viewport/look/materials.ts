import type { Material } from '@babylonjs/core/Materials/material.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { SceneRenderer } from '../scene-renderer.ts';
import { OcclusionPlugin } from './occlusion-plugin.ts';
import { type Weave, WeavePlugin } from './weave-plugin.ts';

/** Matt, and lit on both sides. */
export function litMaterial(
  { scene, studio }: SceneRenderer,
  color: Color3,
  isPlain: boolean,
): PBRMaterial | StandardMaterial {
  const material = isPlain ? new StandardMaterial('plain', scene) : new PBRMaterial('matt', scene);
  material.backFaceCulling = false;
  material.twoSidedLighting = true;
  if (material instanceof StandardMaterial) {
    material.diffuseColor = color;
    material.specularColor = Color3.Black();
    return material;
  }
  material.albedoColor = color.toLinearSpace();
  material.metallic = 0;
  material.roughness = 1;
  material.specularIntensity = 0;
  new OcclusionPlugin(material, studio);
  return material;
}

export function fabricMaterial(renderer: SceneRenderer, weave: Weave, isPlain: boolean): Material {
  const material = litMaterial(renderer, Color3.White(), isPlain);
  if (material instanceof PBRMaterial) {
    // Loose fibres catch the light where the cloth turns away.
    const color = Color3.Lerp(weave.front, Color3.White(), 0.6).toLinearSpace();
    Object.assign(material.sheen, { isEnabled: true, intensity: 0.35, roughness: 0.6, color });
  }
  new WeavePlugin(material, weave);
  material.onDisposeObservable.add(() => weave.image?.dispose());
  return material;
}

export function flatMaterial({ scene }: SceneRenderer, color: Color3): StandardMaterial {
  const material = new StandardMaterial('flat', scene);
  material.emissiveColor = color;
  material.disableLighting = true;
  material.backFaceCulling = false;
  return material;
}

export function imageTexture({ scene }: SceneRenderer, image: ImageBitmap): Texture {
  const texture = new DynamicTexture(
    'image',
    { width: image.width, height: image.height },
    scene,
    true,
  );
  const context = texture.getContext();
  // What is see-through would otherwise be black.
  context.fillStyle = 'white';
  context.fillRect(0, 0, image.width, image.height);
  context.drawImage(image, 0, 0);
  texture.update();
  texture.wrapU = texture.wrapV = Texture.WRAP_ADDRESSMODE;
  return texture;
}
