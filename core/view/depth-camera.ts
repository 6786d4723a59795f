import { conjugate, rotated } from '../linalg/quaternion.ts';
import { Random } from '../linalg/random.ts';
import { along, cross, dot, length, type Point, positionOf, subtract } from '../linalg/vector3.ts';
import type { CameraSpec } from '../scene/camera.ts';
import { type Obstacle, obstaclePose } from '../scene/obstacles/obstacle.ts';
import { placedSurface } from '../scene/obstacles/surface.ts';
import { OrbitView } from './orbit-view.ts';
import { blocksSight } from './sight-line.ts';

/** m. Nothing nearer is seen. */
const LEAST_DEPTH = 1e-3;

export interface Sight {
  /** The cloth, [vertex, 3] and [triangle, 3]. */
  readonly positions: ArrayLike<number>;
  readonly triangles: ArrayLike<number>;
  readonly obstacles?: readonly Obstacle[];
  /** It places the obstacles. With `stream` and the camera's seed, it fixes the sample and its noise. */
  readonly frame?: number;
  /** A whole number that tells one sequence from another. */
  readonly stream?: number;
}

export function cameraView({ position, target, fieldOfView, resolution }: CameraSpec): OrbitView {
  const [x, y, z] = subtract(target, position);
  return new OrbitView({
    target,
    distance: Math.hypot(x, y, z),
    yaw: Math.atan2(-x, y),
    pitch: Math.atan2(-z, Math.hypot(x, y)),
    fieldOfView: (fieldOfView * Math.PI) / 180,
    width: resolution[0],
    height: resolution[1],
  });
}

/**
 * A pinhole depth camera whose picture has been segmented: it gives points of the cloth alone, and
 * none that the cloth itself or an obstacle hides.
 *
 * @example
 * const camera = new DepthCamera(cameraSchema.parse({ name: 'a', position, target }));
 * const points = camera.pointCloud({ positions, triangles, obstacles, frame });
 */
export class DepthCamera {
  private readonly spec: CameraSpec;
  private readonly view: OrbitView;
  /** [row, column]: the depth of the nearest surface. */
  private readonly depths: Float64Array;

  constructor(spec: CameraSpec) {
    this.spec = spec;
    this.view = cameraView(spec);
    this.depths = new Float64Array(spec.resolution[0] * spec.resolution[1]);
  }

  /** [point, 3] in the world, in random order: the camera's `points`, or as many as it sees. */
  pointCloud({ positions, triangles, obstacles = [], frame = 0, stream = 0 }: Sight): Float32Array {
    const { spec, view, depths } = this;
    const pixels: number[] = [];
    depths.fill(Infinity);
    this.rasterise(positions, triangles, (pixel, depth) => {
      if (depths[pixel] === Infinity) pixels.push(pixel);
      depths[pixel] = Math.min(depths[pixel], depth);
    });
    const blockers = obstacles.flatMap((obstacle) => this.occlude(obstacle, frame));

    const random = Random.forStream(spec.seed, stream, frame);
    const points: number[] = [];
    const [width] = spec.resolution;
    // A Fisher–Yates shuffle that stops once it has enough.
    for (let left = pixels.length; left > 0 && points.length < 3 * spec.points;) {
      const drawn = random.integer(left);
      const pixel = pixels[drawn];
      pixels[drawn] = pixels[--left];
      if (depths[pixel] === 0) continue;
      const ray = view.rayThrough({ x: (pixel % width) + 0.5, y: Math.floor(pixel / width) + 0.5 });
      const point = along(view.eye, ray, depths[pixel]);
      if (blockers.some((blocks) => blocks(point))) continue;
      points.push(...along(point, ray, (spec.noise * random.normal()) / length(ray)));
    }
    return Float32Array.from(points);
  }

  /** A mesh sets the depths that it hides to zero. Any other shape gives an exact test of a point. */
  private occlude(obstacle: Obstacle, frame: number): ((point: Point) => boolean)[] {
    const { shape } = obstacle;
    if (shape.kind === 'mesh') {
      const { depths } = this;
      const placed = placedSurface(obstacle, shape.mesh, frame);
      this.rasterise(placed, shape.mesh.triangles, (pixel, depth) => {
        if (depth < depths[pixel]) depths[pixel] = 0;
      });
      return [];
    }
    const pose = obstaclePose(obstacle, frame);
    const [centre, back] = [positionOf(pose, 0), conjugate(pose.slice(3))];
    const toLocal = (point: Point): Point => rotated(back, subtract(point, centre));
    const eye = toLocal(this.view.eye);
    return [(point) => blocksSight(shape, eye, toLocal(point))];
  }

  /** In homogeneous coordinates (Olano and Greer, 1997), so a triangle may reach behind the camera. */
  private rasterise(
    positions: ArrayLike<number>,
    triangles: ArrayLike<number>,
    draw: (pixel: number, depth: number) => void,
  ): void {
    const { eye, right, up, forward, orbit } = this.view;
    const { width, height, fieldOfView } = orbit;
    const focalLength = height / 2 / Math.tan(fieldOfView / 2);
    // Each is its column and its row, both times its depth, and then its depth.
    const vertices = Array.from({ length: positions.length / 3 }, (_, vertex): Point => {
      const offset = subtract(positionOf(positions, vertex), eye);
      const depth = dot(offset, forward);
      return [
        (depth * (width - 1)) / 2 + focalLength * dot(offset, right),
        (depth * (height - 1)) / 2 - focalLength * dot(offset, up),
        depth,
      ];
    });
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => vertices[triangles[first + corner]]);
      if (Math.max(a[2], b[2], c[2]) < LEAST_DEPTH) continue;
      const isInFront = Math.min(a[2], b[2], c[2]) > 0;
      const [[left, last], [top, bottom]] = [width, height].map((size, axis) => {
        const places = isInFront ? [a, b, c].map((one) => one[axis] / one[2]) : [0, size];
        return [
          Math.max(0, Math.floor(Math.min(...places))),
          Math.min(size - 1, Math.ceil(Math.max(...places))),
        ];
      });
      const [u, v, w] = [cross(b, c), cross(c, a), cross(a, b)];
      const volume = dot(a, u);
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= last; column++) {
          const ofA = u[0] * column + u[1] * row + u[2];
          const ofB = v[0] * column + v[1] * row + v[2];
          const ofC = w[0] * column + w[1] * row + w[2];
          if (ofA * volume < 0 || ofB * volume < 0 || ofC * volume < 0) continue;
          const depth = volume / (ofA + ofB + ofC);
          if (depth >= LEAST_DEPTH && depth < Infinity) draw(row * width + column, depth);
        }
      }
    }
  }
}
