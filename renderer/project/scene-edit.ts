import type { Scene } from '../../core/scene/schema.ts';

/** A named change. `apply` returns a new scene and leaves its argument alone. */
export interface SceneEdit {
  readonly label: string;
  /** Edits in a row that share one, such as those made by typing, are undone together. */
  readonly run?: string;
  apply(scene: Scene): Scene;
}
