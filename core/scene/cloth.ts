import type { TriangleMesh, Vector3 } from '../mesh/triangle-mesh.ts';

export interface Material {
  readonly model: 'mass-spring' | 'fem';
  /** kg/m² */
  readonly density: number;
  /** N/m: an edge spring's stiffness, or Young's modulus × thickness. */
  readonly stretch: number;
  /** A two-edge spring's stiffness in N/m, or the plate rigidity in N·m. */
  readonly bend: number;
  /** Poisson's ratio. The mass-spring model ignores it. */
  readonly poisson: number;
  /** Air drag, 1/s. */
  readonly damping: number;
}

export interface Grasp {
  readonly name: string;
  /** No vertex is in two grasps. */
  readonly vertices: readonly number[];
}

export interface SphereObstacle {
  readonly kind: 'sphere';
  readonly center: Vector3;
  readonly radius: number;
}

export type Obstacle = SphereObstacle;

/** All that the physics needs of a scene: checked, with its mesh loaded and its defaults filled. */
export interface Cloth {
  /** The rest shape. It has no unused vertex and no zero-area triangle. */
  readonly mesh: TriangleMesh;
  readonly material: Material;
  readonly grasps: readonly Grasp[];
  readonly obstacles: readonly Obstacle[];
  /** Frames a second. */
  readonly frameRate: number;
  /** A frame is solved when its leftover force is at most this share of the cloth's weight. */
  readonly tolerance: number;
}
