export { InputError } from '../errors/input-error.ts';
export { POSE_SIZE } from '../scene/grasp-poses.ts';
export { LearnedCloth } from './learned-cloth.ts';
