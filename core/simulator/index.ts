export { InputError } from '../errors/input-error.ts';
export type { GraspTrack } from '../scene/grasps/grasp-poses.ts';
export { POSE_SIZE } from '../scene/pose.ts';
export type { SceneInput } from '../scene/schema.ts';
export type { Start } from '../scene/starts/start.ts';
export { type SceneOptions, Simulator } from './simulator.ts';
