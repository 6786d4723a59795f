import { AT_REST, type MotionPath } from './path.ts';

export function stillPath(): MotionPath {
  return () => AT_REST;
}
