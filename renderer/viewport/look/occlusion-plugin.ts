import type { Material } from '@babylonjs/core/Materials/material.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import type { UniformBuffer } from '@babylonjs/core/Materials/uniformBuffer.js';
import type { Studio } from './studio.ts';

// After McGuire et al., "The Alchemy Screen-Space Ambient Obscurance Algorithm" (2011). The samples
// crowd towards the middle, since layers of cloth are only a pixel or two apart.
const DEFINITIONS = `
uniform highp sampler2D occlusionDepths;

float ambientOcclusion(vec3 worldPosition, vec3 worldNormal) {
  const int SAMPLES = 12;
  float focalLength = occlusionLens.x;
  float radius = occlusionLens.y;
  vec3 here = (occlusionView * vec4(worldPosition, 1.0)).xyz;
  vec3 normal = mat3(occlusionView) * worldNormal;
  float mostPixels = max(2.0, radius * focalLength / -here.z);
  float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  vec2 way = vec2(cos(6.2832 * noise), sin(6.2832 * noise));
  // Each sample is a golden angle on from the last.
  const mat2 TURN = mat2(-0.7374, 0.6755, -0.6755, -0.7374);
  float hidden = 0.0;
  for (int tap = 0; tap < SAMPLES; tap++) {
    float share = (float(tap) + 0.5) / float(SAMPLES);
    way = TURN * way;
    vec2 pixel = floor(gl_FragCoord.xy + (1.5 + share * share * mostPixels) * way) + 0.5;
    float z = textureLod(occlusionDepths, pixel / occlusionLens.zw, 0.0).r;
    vec3 arm = vec3((pixel - 0.5 * occlusionLens.zw) * -z / focalLength, z) - here;
    float reach = length(arm);
    hidden += max(0.0, dot(arm, normal) / reach - 0.2) * (1.0 - smoothstep(radius, 2.5 * radius, reach));
  }
  return max(0.3, 1.0 - 2.2 * hidden / float(SAMPLES));
}`;

/**
 * Darkens a PBR material in creases, and where other surfaces are near. Babylon's own works on the
 * finished picture, where it would also darken the colours of a measure, and lose the smoothing of edges.
 */
export class OcclusionPlugin extends MaterialPluginBase {
  private readonly studio: Studio;

  constructor(material: Material, studio: Studio) {
    super(material, 'Occlusion', 210, {}, true, true);
    this.studio = studio;
  }

  override getClassName(): string {
    return 'OcclusionPlugin';
  }

  override getSamplers(samplers: string[]): void {
    samplers.push('occlusionDepths');
  }

  override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
    return {
      ubo: [
        { name: 'occlusionView', size: 16, type: 'mat4' },
        { name: 'occlusionLens', size: 4, type: 'vec4' },
      ],
      fragment: 'uniform mat4 occlusionView; uniform vec4 occlusionLens;',
    };
  }

  override bindForSubMesh(uniforms: UniformBuffer): void {
    const { camera, depths, occlusionRadius } = this.studio;
    if (!depths) return;
    const { width, height } = depths.getSize();
    const focalLength = height / 2 / Math.tan(camera.fov / 2);
    uniforms.updateMatrix('occlusionView', camera.getViewMatrix());
    uniforms.updateFloat4('occlusionLens', focalLength, occlusionRadius, width, height);
    uniforms.setTexture('occlusionDepths', depths);
  }

  override getCustomCode(shader: string): Record<string, string> | null {
    if (shader === 'vertex') return null;
    return {
      CUSTOM_FRAGMENT_DEFINITIONS: DEFINITIONS,
      CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR: 'finalColor.rgb *= ambientOcclusion(vPositionW, normalW);',
    };
  }
}
