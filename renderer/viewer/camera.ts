import { dot, subtract, type Vector3 } from '../../core/linalg/vector3.ts';

const RADIANS_PER_PIXEL = 0.007;

/** An orthographic view that orbits a point, with Z up. */
export class Camera {
  readonly center: Vector3;
  /** The metres from the centre that fit in the window, before any zoom. */
  readonly radius: number;
  private yaw = 0.5;
  private pitch = 0.35;
  private zoom = 1;

  constructor(center: Vector3, radius: number) {
    this.center = center;
    this.radius = radius;
  }

  get pixelsPerMetre(): number {
    return (this.zoom * Math.min(innerWidth, innerHeight)) / (2 * this.radius);
  }

  axes(): [right: Vector3, up: Vector3, back: Vector3] {
    const [cosine, sine] = [Math.cos(this.yaw), Math.sin(this.yaw)];
    const [level, rise] = [Math.cos(this.pitch), Math.sin(this.pitch)];
    return [
      [cosine, sine, 0],
      [-sine * rise, cosine * rise, level],
      [sine * level, -cosine * level, rise],
    ];
  }

  orbit(x: number, y: number): void {
    this.yaw -= RADIANS_PER_PIXEL * x;
    this.pitch = Math.max(-1.5, Math.min(this.pitch + RADIANS_PER_PIXEL * y, 1.5));
  }

  zoomBy(factor: number): void {
    this.zoom = Math.max(0.2, Math.min(this.zoom * factor, 10));
  }

  toPixels(point: Vector3): [x: number, y: number] {
    const [x, y] = this.axes().map(
      (axis) => dot(axis, subtract(point, this.center)) * this.pixelsPerMetre,
    );
    return [innerWidth / 2 + x, innerHeight / 2 - y];
  }

  /** The move in the world that looks like this move on the screen. */
  toMove(x: number, y: number): Vector3 {
    const [right, up] = this.axes();
    return right.map((part, axis) => (part * x - up[axis] * y) / this.pixelsPerMetre) as Vector3;
  }
}
