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
