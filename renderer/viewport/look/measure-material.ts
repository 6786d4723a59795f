import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { COLOR_MAP } from '../../ui/color-map.ts';
import type { SceneRenderer } from '../scene-renderer.ts';

const vertexSource = `
attribute vec3 position;
attribute vec3 normal;
attribute vec4 fabric;
attribute float level;
uniform mat4 worldView;
uniform mat4 worldViewProjection;
varying vec3 vPosition;
varying vec3 vNormal;
varying vec2 vHem;
varying float vLevel;

void main() {
  vPosition = (worldView * vec4(position, 1.0)).xyz;
  vNormal = mat3(worldView) * normal;
  vHem = fabric.zw;
  vLevel = level;
  gl_Position = worldViewProjection * vec4(position, 1.0);
}`;

const fragmentSource = `
uniform sampler2D colorMap;
varying vec3 vPosition;
varying vec3 vNormal;
varying vec2 vHem;
varying float vLevel;

void main() {
  vec3 color = texture2D(colorMap, vec2(vLevel, 0.5)).rgb;
  float inwards = min(vHem.x, vHem.y);
  float rim = 1.0 - smoothstep(0.8, 1.8, inwards / (fwidth(inwards) + 1e-6));
  float edgeOn = 1.0 - smoothstep(0.08, 0.25, abs(dot(normalize(vNormal), normalize(vPosition))));
  // Grey is no colour of the map, and shows against both of its ends.
  gl_FragColor = vec4(mix(color, vec3(0.62), 0.7 * max(rim, 0.7 * edgeOn)), 1.0);
}`;

/**
 * Each vertex's `level`, from 0 to 1, in the legend's own colours. Any light or shadow would read as
 * another value, so only the outlines of the rim and of folds show the shape.
 */
export function measureMaterial({ scene }: SceneRenderer): ShaderMaterial {
  const material = new ShaderMaterial(
    'measure',
    scene,
    { vertexSource, fragmentSource },
    {
      attributes: ['position', 'normal', 'fabric', 'level'],
      uniforms: ['worldView', 'worldViewProjection'],
      samplers: ['colorMap'],
    },
  );
  const bytes = Uint8Array.from(
    COLOR_MAP.flatMap((hex) => [
      ...[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)),
      255,
    ]),
  );
  const map = RawTexture.CreateRGBATexture(
    bytes,
    COLOR_MAP.length,
    1,
    scene,
    false,
    false,
    Texture.NEAREST_SAMPLINGMODE,
  );
  map.wrapU = Texture.CLAMP_ADDRESSMODE;
  material.setTexture('colorMap', map);
  material.backFaceCulling = false;
  material.onDisposeObservable.add(() => map.dispose());
  return material;
}
