import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { UniformBuffer } from '@babylonjs/core/Materials/uniformBuffer.js';
import type { Color3 } from '@babylonjs/core/Maths/math.color.js';

export interface Weave {
  readonly front: Color3;
  readonly back: Color3;
  /** For each unit of the fabric's coordinates. */
  readonly checks: number;
  /** In place of the front's colour and the check. */
  readonly image?: BaseTexture;
}

const DEFINITIONS = `
varying vec4 vFabric;
#ifdef WEAVE_IMAGE
uniform sampler2D weaveImage;
#endif

// The share of a pixel that stripes cover. Integrating them keeps a distant cloth from shimmering.
vec2 stripes(vec2 at, float width) {
  vec2 pixel = fwidth(at) + 1e-5;
  vec2 from = at + 0.5 * (width - pixel);
  vec2 to = from + pixel;
  return (width * (floor(to) - floor(from)) + min(fract(to), width) - min(fract(from), width)) / pixel;
}

vec3 weaveColor() {
  // The front is the side from which the corners run anticlockwise. Babylon's is the other.
  bool isFront = !gl_FrontFacing;
  vec2 at = weaveChecks * vFabric.xy;
#ifdef WEAVE_IMAGE
  vec3 color = texture2D(weaveImage, vFabric.xy).rgb;
  // A print shows through to the back only faintly.
  if (!isFront) color = mix(color, weaveBack, 0.7);
#else
  vec2 bands = stripes(at, 0.5);
  vec2 lines = stripes(at + 0.5, 0.05);
  vec3 color = isFront
    ? mix(weaveFront * (1.0 - 0.11 * (bands.x + bands.y)), weaveBack, 0.45 * max(lines.x, lines.y))
    : mix(weaveBack, weaveFront, 0.16 * (bands.x + bands.y));
  // A plain weave: each thread passes over every other one. It fades out as it gets too fine to see.
  vec2 threads = 2.0 * stripes(14.0 * at, 0.5) - 1.0;
  color *= 1.0 + 0.07 * threads.x * threads.y;
#endif
  float inwards = min(vFabric.z, vFabric.w);
  float pixel = fwidth(inwards) + 1e-5;
  float hem = 1.0 - smoothstep(1.0 - pixel, 1.0 + pixel, inwards);
  float seam = (1.0 - smoothstep(0.0, pixel + 0.05, abs(inwards - 0.8))) * min(1.0, 0.15 / pixel);
#ifdef WEAVE_IMAGE
  return color * (1.0 - 0.2 * hem - 0.25 * seam);
#else
  return mix(mix(color, weaveFront * 0.62, hem), weaveBack, 0.6 * seam);
#endif
}`;

/** Gives a lit material two sides, a check or an image, and a hem. It reads `DisplayMesh.fabric`. */
export class WeavePlugin extends MaterialPluginBase {
  private readonly weave: Weave;

  constructor(material: Material, weave: Weave) {
    super(material, 'Weave', 200, { WEAVE_IMAGE: false }, true, true);
    this.weave = weave;
  }

  override getClassName(): string {
    return 'WeavePlugin';
  }

  override prepareDefines(defines: MaterialDefines): void {
    defines.WEAVE_IMAGE = this.weave.image !== undefined;
  }

  override getAttributes(attributes: string[]): void {
    attributes.push('fabric');
  }

  override getSamplers(samplers: string[]): void {
    samplers.push('weaveImage');
  }

  override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
    return {
      ubo: [
        { name: 'weaveFront', size: 3, type: 'vec3' },
        { name: 'weaveBack', size: 3, type: 'vec3' },
        { name: 'weaveChecks', size: 1, type: 'float' },
      ],
      fragment: 'uniform vec3 weaveFront; uniform vec3 weaveBack; uniform float weaveChecks;',
    };
  }

  override bindForSubMesh(uniforms: UniformBuffer): void {
    const { front, back, checks, image } = this.weave;
    uniforms.updateColor3('weaveFront', front);
    uniforms.updateColor3('weaveBack', back);
    uniforms.updateFloat('weaveChecks', checks);
    if (image) uniforms.setTexture('weaveImage', image);
  }

  override getCustomCode(shader: string): Record<string, string> {
    if (shader === 'vertex') {
      return {
        CUSTOM_VERTEX_DEFINITIONS: 'attribute vec4 fabric;\nvarying vec4 vFabric;',
        CUSTOM_VERTEX_MAIN_END: 'vFabric = fabric;',
      };
    }
    const isPbr = this._material.getClassName() === 'PBRMaterial';
    return {
      CUSTOM_FRAGMENT_DEFINITIONS: DEFINITIONS,
      CUSTOM_FRAGMENT_BEFORE_LIGHTS: isPbr
        ? 'surfaceAlbedo = toLinearSpace(weaveColor());'
        : 'baseColor.rgb = weaveColor();',
    };
  }
}
