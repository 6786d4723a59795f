import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { along } from '../../core/linalg/vector3.ts';
import type { OrbitView } from '../../core/view/orbit-view.ts';

/** The Babylon scene that layers draw in. It renders only when asked, to leave the cores free. */
export class SceneRenderer {
  readonly scene: Scene;
  private readonly engine: Engine;
  private readonly camera: TargetCamera;
  private readonly keyLight: DirectionalLight;
  private pendingFrame: number | undefined;
  private hasNewView = true;

  constructor(canvas: HTMLCanvasElement) {
    Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
    this.engine = new Engine(canvas, true, { stencil: false, alpha: false }, true);
    this.engine.onContextRestoredObservable.add(() => this.redraw());
    this.scene = new Scene(this.engine);
    this.scene.useRightHandedSystem = true;
    this.scene.detachControl();
    canvas.tabIndex = -1;
    this.camera = new TargetCamera('camera', Vector3.Zero(), this.scene);

    const sky = new HemisphericLight('sky', new Vector3(0, 0, 1), this.scene);
    sky.intensity = 0.5;
    sky.groundColor = new Color3(0.7, 0.7, 0.75);
    sky.specular = Color3.Black();
    this.keyLight = new DirectionalLight('key', new Vector3(0, 0, -1), this.scene);
    this.keyLight.intensity = 0.6;
  }

  setBackground(hex: string): void {
    this.scene.clearColor = Color4.FromColor3(Color3.FromHexString(hex));
    this.redraw();
  }

  setView(view: OrbitView): void {
    const { camera } = this;
    const { distance, fieldOfView, pitch, yaw } = view.orbit;
    camera.fov = fieldOfView;
    camera.position.set(...view.eye);
    camera.minZ = distance / 100;
    camera.maxZ = distance * 100;
    camera.rotationQuaternion = Quaternion.RotationAxis(new Vector3(0, 0, 1), yaw).multiply(
      Quaternion.RotationAxis(new Vector3(1, 0, 0), Math.PI / 2 - pitch),
    );
    camera.upVector.set(...view.up);
    // From over the left shoulder, so that folds show from every side.
    this.keyLight.direction.set(...along(along(view.forward, view.right, 0.6), view.up, -0.35));
    this.hasNewView = true;
    this.redraw();
  }

  /** Asks for one render, however often it is called before the next frame. */
  redraw(): void {
    if (this.scene.isDisposed) return;
    this.pendingFrame ??= requestAnimationFrame(() => {
      this.pendingFrame = undefined;
      const isComplete = this.scene.isReady();
      // Measuring the canvas forces a layout, and its size only changes with the view.
      if (this.hasNewView) this.engine.resize();
      this.hasNewView = false;
      this.engine.beginFrame();
      this.scene.render();
      this.engine.endFrame();
      // Shaders compile in the background, and a mesh is left out until its own is ready.
      if (!isComplete) this.redraw();
    });
  }

  dispose(): void {
    if (this.pendingFrame !== undefined) cancelAnimationFrame(this.pendingFrame);
    this.engine.dispose();
  }
}
