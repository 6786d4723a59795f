/** Something doubtful in a scene, which does not stop it from being simulated. */
export interface SceneWarning {
  /** For programs, such as "overstretch". The manual's page on scenes lists them. */
  readonly kind: string;
  /** Whole sentences: what is doubtful, and what to do about it. */
  readonly message: string;
  /** Absent where it concerns the whole scene. */
  readonly sequence?: string;
  /** Of that sequence, where one frame shows it best. */
  readonly frame?: number;
}

export type Warn = (warning: SceneWarning) => void;

export function describeWarning({ sequence, message }: SceneWarning): string {
  return sequence === undefined ? message : `sequence "${sequence}": ${message}`;
}
