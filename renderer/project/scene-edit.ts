import type { Scene } from '../../core/scene/schema.ts';
import type { Edit } from './edit-history.ts';

export type SceneEdit = Edit<Scene>;
