import {
  type Box,
  boxAround,
  boxCenter,
  boxCorners,
  boxDiagonal,
  boxSides,
} from '../linalg/box.ts';
import { along, dot, type Point, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';

const RADIANS_PER_PIXEL = 0.008;

/** Pixels from the viewport's top left corner. */
export interface Pixel {
  readonly x: number;
  readonly y: number;
}

export interface Orbit {
  readonly target: Point;
  readonly distance: number;
  /** Radians about Z. At 0 the camera looks along +Y. */
  readonly yaw: number;
  /** Radians above the horizon. */
  readonly pitch: number;
  /** Upright, in radians. */
  readonly fieldOfView: number;
  readonly width: number;
  readonly height: number;
}

/** A turntable camera with Z up, as a value. The canvas and the overlays both draw from it. */
export class OrbitView {
  readonly orbit: Orbit;
  readonly right: Point;
  readonly up: Point;
  readonly forward: Point;
  readonly eye: Point;
  /** In pixels. */
  private readonly focalLength: number;

  constructor(orbit: Orbit) {
    const [sinYaw, cosYaw] = [Math.sin(orbit.yaw), Math.cos(orbit.yaw)];
    const [sinPitch, cosPitch] = [Math.sin(orbit.pitch), Math.cos(orbit.pitch)];
    this.orbit = orbit;
    this.right = [cosYaw, sinYaw, 0];
    this.up = [-sinYaw * sinPitch, cosYaw * sinPitch, cosPitch];
    this.forward = [-sinYaw * cosPitch, cosYaw * cosPitch, -sinPitch];
    this.eye = along(orbit.target, this.forward, -orbit.distance);
    this.focalLength = orbit.height / 2 / Math.tan(orbit.fieldOfView / 2);
  }

  with(changes: Partial<Orbit>): OrbitView {
    return new OrbitView({ ...this.orbit, ...changes });
  }

  turned(dx: number, dy: number): OrbitView {
    const pitch = this.orbit.pitch + dy * RADIANS_PER_PIXEL;
    return this.with({
      yaw: this.orbit.yaw - dx * RADIANS_PER_PIXEL,
      pitch: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, pitch)),
    });
  }

  panned(dx: number, dy: number): OrbitView {
    return this.with({ target: this.slide(this.orbit.target, -dx, -dy) });
  }

  /** What is under the pixel stays there. Without one, it is the middle of the view. */
  zoomed(factor: number, towards?: Pixel): OrbitView {
    const { target, distance: before } = this.orbit;
    const distance = Math.max(1e-3, Math.min(1e5, before * factor));
    const pivot = towards ? along(this.eye, this.rayThrough(towards), before) : target;
    return this.with({
      distance,
      target: along(pivot, subtract(target, pivot), distance / before),
    });
  }

  /** Moves so that the box fills the view, without turning. */
  framing(box: Box): OrbitView {
    return this.framingPoints(boxCorners(box));
  }

  framingPoints(points: readonly Point[]): OrbitView {
    const { middle: target } = this.spanOf(points);
    let distance = 0.6 * boxDiagonal(boxAround(points.flat()));
    for (const point of points) {
      const offset = subtract(point, target);
      const share = Math.max(
        Math.abs(dot(offset, this.right)) / this.orbit.width,
        Math.abs(dot(offset, this.up)) / this.orbit.height,
      );
      distance = Math.max(distance, 2.3 * share * this.focalLength - dot(offset, this.forward));
    }
    return this.with({ target, distance });
  }

  /** The box around some points that is square to the screen. Its sides run right, up and ahead. */
  spanOf(points: readonly Point[]): { middle: Vector3; sides: Vector3 } {
    const axes = [this.right, this.up, this.forward];
    const box = boxAround(points.flatMap((point) => axes.map((axis) => dot(point, axis))));
    const middle = boxCenter(box).reduce<Vector3>(
      (sum, part, at) => along(sum, axes[at], part),
      [0, 0, 0],
    );
    return { middle, sides: boxSides(box) };
  }

  /** Metres in front of the camera; negative behind it. */
  depthOf(point: Point): number {
    return dot(subtract(point, this.eye), this.forward);
  }

  metresPerPixel(point: Point): number {
    return this.depthOf(point) / this.focalLength;
  }

  project(point: Point): Pixel {
    const offset = subtract(point, this.eye);
    const scale = this.focalLength / Math.max(1e-6, dot(offset, this.forward));
    return {
      x: this.orbit.width / 2 + scale * dot(offset, this.right),
      y: this.orbit.height / 2 - scale * dot(offset, this.up),
    };
  }

  /** Moves a point across the screen by so many pixels, at its own depth. */
  slide(point: Point, dx: number, dy: number): Vector3 {
    const step = this.metresPerPixel(point);
    return along(along(point, this.right, dx * step), this.up, -dy * step);
  }

  /** From the eye through a pixel, one metre deep. */
  rayThrough({ x, y }: Pixel): Vector3 {
    const across = along(this.forward, this.right, (x - this.orbit.width / 2) / this.focalLength);
    return along(across, this.up, (this.orbit.height / 2 - y) / this.focalLength);
  }

  /** How far along a line, of unit direction, it comes closest to the ray through a pixel. */
  distanceAlong(origin: Point, direction: Point, pixel: Pixel): number {
    const ray = this.rayThrough(pixel);
    const offset = subtract(this.eye, origin);
    const [square, cosine] = [dot(ray, ray), dot(ray, direction)];
    const sineSquared = Math.max(1e-9, square - cosine * cosine);
    return (square * dot(offset, direction) - cosine * dot(offset, ray)) / sineSquared;
  }
}

/** A mesh as the camera sees it. */
export interface Projected {
  readonly pixels: readonly Pixel[];
  readonly depths: readonly number[];
}

export function projectVertices(view: OrbitView, positions: ArrayLike<number>): Projected {
  const points = Array.from({ length: positions.length / 3 }, (_, at) => positionOf(positions, at));
  return {
    pixels: points.map((point) => view.project(point)),
    depths: points.map((point) => view.depthOf(point)),
  };
}

export const HOME_VIEW: OrbitView = new OrbitView({
  target: [0, 0, 0],
  distance: 3,
  yaw: 0.45,
  pitch: 0.45,
  fieldOfView: 0.6,
  width: 800,
  height: 450,
});
