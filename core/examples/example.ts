import type { Scene } from '../scene/schema.ts';

export interface Example {
  /** The start page groups the names that begin with `paper-`, and those with `robot-`. */
  readonly name: string;
  readonly title: string;
  /** One line. */
  readonly summary: string;
  /** It names no file. */
  readonly scene: Scene;
}
