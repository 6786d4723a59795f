import type { ControlGroup } from '../../runtime/index.ts';

const list = new Intl.ListFormat('en-GB');

/** In the same words for the window and the command line. */
export function describeOutOfRange(groups: readonly ControlGroup[]): string {
  const verb = groups.length === 1 ? 'is' : 'are';
  return `the grasps' ${list.format(groups.map((group) => (group === 'obstacles' ? 'surroundings' : group)))} ${verb} beyond what the model was trained on`;
}
