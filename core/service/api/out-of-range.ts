import type { RangeGroup } from '../../runtime/index.ts';

const list = new Intl.ListFormat('en-GB');

/** In the same words for the window and the command line. */
export function describeOutOfRange(groups: readonly RangeGroup[]): string {
  const ofGrasps = groups
    .filter((group) => group !== 'shape')
    .map((group) => (group === 'obstacles' ? 'surroundings' : group));
  const subjects = [
    ...(ofGrasps.length > 0 ? [`the grasps' ${list.format(ofGrasps)}`] : []),
    ...(groups.includes('shape') ? ["the cloth's shape"] : []),
  ];
  const verb = groups.length === 1 ? 'is' : 'are';
  return `${subjects.join(', and ')} ${verb} beyond what the model was trained on`;
}
