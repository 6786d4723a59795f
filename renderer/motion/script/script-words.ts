// What the editor says of a script's names, and the script that a new motion starts with.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';

export const starterScript: string = `// Called for each grasp at each frame. Time is in seconds.
function pose(time, grasp) {
  const wave = ease(time) * Math.sin(3 * time - grasp.index / 2);
  return {
    offset: [0, 0.2 * cloth.size * wave, 0], // metres from rest
    rotation: [0, 0, 0], // axis × degrees
  };
}
`;

function described(type: string, details: Record<string, string>): Completion[] {
  return Object.entries(details).map(([label, detail]) => ({ label, detail, type }));
}

const GLOBALS = [
  ...described('variable', { cloth: 'the scene', Math: '' }),
  ...described('function', { ease: 'rises smoothly from 0 to 1, then stays' }),
  ...described('property', {
    offset: '[x, y, z] metres from rest',
    rotation: 'axis × degrees',
    closed: 'false lets go of the cloth',
  }),
];

const MEMBERS = new Map<string, Completion[]>([
  [
    'grasp',
    described('property', { name: 'its name', index: 'from 0', rest: '[x, y, z] of its centre' }),
  ],
  [
    'cloth',
    described('property', {
      size: 'longest side, metres',
      center: '[x, y, z] among the grasps',
      grasps: 'every grasp',
      duration: 'seconds',
      frameRate: 'frames a second',
    }),
  ],
  [
    'Math',
    Object.getOwnPropertyNames(Math).map((label) => ({
      label,
      type: /^[a-z]/.test(label) ? 'function' : 'constant',
    })),
  ],
]);

export function completeScript(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/(\w+\.)?\w*/);
  const isInComment = context.matchBefore(/\/\/.*/) !== null;
  if (!typed || isInComment || (typed.text === '' && !context.explicit)) return null;
  const dot = typed.text.indexOf('.');
  const options = dot < 0 ? GLOBALS : MEMBERS.get(typed.text.slice(0, dot));
  return options ? { from: typed.from + dot + 1, options, validFor: /^\w*$/ } : null;
}
