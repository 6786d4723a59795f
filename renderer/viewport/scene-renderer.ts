import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Effect } from '@babylonjs/core/Materials/effect.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { OrbitView } from '../../core/view/orbit-view.ts';
import { Studio } from './look/studio.ts';

/** So many renders in a row, each kept waiting this long, mean that the graphics cannot keep up. */
const SLOW = { renders: 12, waitMs: 80 };

/** The Babylon scene that layers draw in. It renders only when asked, to leave the cores free. */
export class SceneRenderer {
  readonly scene: Scene;
  readonly studio: Studio;
  private readonly canvas: HTMLCanvasElement;
  private readonly engine: Engine;
  private readonly camera: TargetCamera;
  private pendingFrame: number | undefined;
  private isStale = false;
  private hasNewView = true;
  private completeParts: string | undefined;
  private slowRenders = 0;
  private readonly onPace: (isSlow: boolean) => void;

  constructor(canvas: HTMLCanvasElement, onPace: (isSlow: boolean) => void) {
    this.onPace = onPace;
    Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
    // Each step makes its materials anew, and would compile their shaders again.
    Effect.PersistentMode = true;
    this.canvas = canvas;
    this.engine = new Engine(canvas, true, { stencil: false, alpha: false }, true);
    this.engine.onContextRestoredObservable.add(() => this.redraw());
    this.scene = new Scene(this.engine);
    this.scene.useRightHandedSystem = true;
    this.scene.detachControl();
    canvas.tabIndex = -1;
    this.camera = new TargetCamera('camera', Vector3.Zero(), this.scene);
    this.studio = new Studio(this.scene, this.camera);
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
    // The near plane alone sets how finely depths are told apart, and layers of cloth are close.
    camera.minZ = distance / 20;
    camera.maxZ = distance * 1e4;
    camera.rotationQuaternion = Quaternion.RotationAxis(new Vector3(0, 0, 1), yaw).multiply(
      Quaternion.RotationAxis(new Vector3(1, 0, 0), Math.PI / 2 - pitch),
    );
    camera.upVector.set(...view.up);
    this.hasNewView = true;
    this.redraw();
  }

  /** Asks for one render, however often it is called before the next frame. */
  redraw(): void {
    if (this.scene.isDisposed) return;
    this.isStale = true;
    this.requestFrame();
  }

  private requestFrame(): void {
    const askedAt = performance.now();
    this.pendingFrame ??= requestAnimationFrame(() => {
      this.pendingFrame = undefined;
      if (!this.isStale) return;
      this.slowRenders = performance.now() - askedAt > SLOW.waitMs ? this.slowRenders + 1 : 0;
      this.onPace(this.slowRenders >= SLOW.renders);
      // An animation changes the scene within a frame, too late to ask for that same frame.
      this.requestFrame();
      this.render();
    });
  }

  private render(): void {
    // Measuring the canvas forces a layout, and its size only changes with the view.
    if (this.hasNewView) this.engine.resize();
    this.studio.resize();
    // Shaders compile in the background, and a mesh is left out until its own is ready.
    this.isStale = !this.isComplete();
    this.hasNewView = false;
    this.engine.beginFrame();
    this.scene.render();
    this.engine.endFrame();
  }

  /** Asking the scene takes a tenth of a frame's script, and only a new part or view changes the answer. */
  private isComplete(): boolean {
    const { meshes, materials } = this.scene;
    const parts = [meshes, materials].map((list) => list.at(-1)?.uniqueId).join();
    if (parts === this.completeParts && !this.hasNewView) return true;
    const isComplete = this.scene.isReady();
    this.completeParts = isComplete ? parts : undefined;
    this.canvas.ariaBusy = String(!isComplete);
    return isComplete;
  }

  dispose(): void {
    if (this.pendingFrame !== undefined) cancelAnimationFrame(this.pendingFrame);
    this.engine.dispose();
  }
}
