export { InputError } from '../errors/input-error.ts';
export { POSE_SIZE } from '../scene/pose.ts';
export type { Start } from '../scene/starts/start.ts';
export type { BatchOptions, ClothBatch } from './cloth-batch.ts';
export type { Precision } from './decoder.ts';
export type {
  InverseKinematics,
  InverseKinematicsOptions,
  Pose,
  PoseOptions,
} from './inverse-kinematics.ts';
export { LearnedCloth, type LoadOptions, type StartOptions } from './learned-cloth.ts';
export type { ObserveOptions } from './observing/observation.ts';
export type { ObservationReport } from './observing/observer.ts';
export type { RangeGroup, RangeGroup as ControlGroup } from './training-range.ts';
