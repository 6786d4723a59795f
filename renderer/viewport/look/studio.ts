import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { DepthRenderer } from '@babylonjs/core/Rendering/depthRenderer.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { along, normalised, type Point } from '../../../core/linalg/vector3.ts';
import type { OrbitView } from '../../../core/view/orbit-view.ts';

/** PBR divides a lamp's light by π, and works in linear colour. */
const INTENSITIES = { plain: { sky: 0.62, key: 0.5 }, fabric: { sky: 0.46, key: 2.4 } };
/** The filter blurs over five texels, so a small map gives soft shadows. */
const SHADOW_MAP_SIDE = 512;
/** In texels. A cloth has no thickness, so without this it would shade itself where it is lit aslant. */
const SHADOW_SLOPE_BIAS = 4;
/** Of the cloth's size. */
const OCCLUSION_RADIUS = 0.05;

/** What takes part in the shadows, and in the ambient occlusion. It goes in a mesh's `metadata`. */
export interface Solid {
  readonly castsShadow: boolean;
}

export interface LitSpace {
  readonly center: Point;
  /** Shadows are cast within so many metres of the centre. */
  readonly radius: number;
  readonly clothSize: number;
  /** Two copies stand side by side. */
  readonly isPair: boolean;
}

const solidOf = (mesh: AbstractMesh): Solid | null => mesh.metadata as Solid | null;

/** The lights, which turn with the camera so that folds show from every side, and what they cast. */
export class Studio {
  readonly camera: Camera;
  /** Each pixel's z in the camera's frame. Absent in the plain look. */
  depths?: RenderTargetTexture;
  /** In metres. */
  occlusionRadius = OCCLUSION_RADIUS;
  private readonly scene: Scene;
  private readonly sky: HemisphericLight;
  private readonly key: DirectionalLight;

  constructor(scene: Scene, camera: Camera) {
    this.scene = scene;
    this.camera = camera;
    this.sky = new HemisphericLight('sky', new Vector3(0, 0, 1), scene);
    this.sky.groundColor = new Color3(0.4, 0.4, 0.44);
    this.sky.specular = Color3.Black();
    this.key = new DirectionalLight('key', new Vector3(0, 0, -1), scene);
    this.key.autoUpdateExtends = false;
    this.key.shadowOrthoScale = 0;
    this.light('plain');
  }

  aim({ forward, right, up }: OrbitView, { center, radius, clothSize, isPair }: LitSpace): void {
    const { key } = this;
    // From over the left shoulder. Two copies are lit from over the head, or one would shade the other.
    const [keySide, skySide] = isPair ? [0, 1.2] : [1.15, 0];
    const direction = normalised(along(along(forward, right, keySide), up, isPair ? -0.5 : -0.75));
    key.direction.set(...direction);
    key.position.set(...along(center, direction, -2 * radius));
    [key.orthoLeft, key.orthoBottom, key.orthoRight, key.orthoTop] = [
      -radius,
      -radius,
      radius,
      radius,
    ];
    [key.shadowMinZ, key.shadowMaxZ] = [radius / 2, 6 * radius];
    key.forceProjectionMatrixCompute();
    this.sky.direction.set(...normalised(along(along([0, 0, 1], forward, -0.9), right, -skySide)));
    this.occlusionRadius = OCCLUSION_RADIUS * clothSize;
  }

  /** Turns on shadows and the depths for ambient occlusion. Returns what turns them off. */
  shade(): () => void {
    const { scene } = this;
    const shadows = new ShadowGenerator(SHADOW_MAP_SIDE, this.key);
    shadows.usePercentageCloserFiltering = true;
    shadows.frustumEdgeFalloff = 0.3;
    shadows.bias = 3e-4;
    shadows.onBeforeShadowMapRenderObservable.add(() =>
      scene.getEngine().setZOffset(SHADOW_SLOPE_BIAS),
    );
    const shadowMap = shadows.getShadowMap() as RenderTargetTexture;
    shadowMap.renderListPredicate = (mesh) => solidOf(mesh)?.castsShadow === true;

    const { TEXTURETYPE_FLOAT, TEXTURE_NEAREST_SAMPLINGMODE } = Constants;
    const depth = new DepthRenderer(
      scene,
      TEXTURETYPE_FLOAT,
      this.camera,
      false,
      TEXTURE_NEAREST_SAMPLINGMODE,
      true,
    );
    const depths = (this.depths = depth.getDepthMap());
    depths.renderListPredicate = (mesh) => solidOf(mesh) !== null;
    scene.customRenderTargets.push(depths);
    this.light('fabric');
    return () => {
      this.light('plain');
      this.depths = undefined;
      scene.customRenderTargets.length = 0;
      depths.dispose();
      shadows.dispose();
    };
  }

  /** After the canvas has changed its size. */
  resize(): void {
    const engine = this.scene.getEngine();
    const [width, height] = [engine.getRenderWidth(true), engine.getRenderHeight(true)];
    const size = this.depths?.getSize();
    if (size && (size.width !== width || size.height !== height))
      this.depths?.resize({ width, height });
  }

  private light(look: keyof typeof INTENSITIES): void {
    this.sky.intensity = INTENSITIES[look].sky;
    this.key.intensity = INTENSITIES[look].key;
  }
}
