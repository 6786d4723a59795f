import { Brush, MousePointer2, Plus, SquareDashed, Trash2 } from '@lucide/vue';
import { useCommands } from '../commands/registry.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { removeGrasp, removeObstacle } from './cloth-edits.ts';
import { useObstacleCommands } from './obstacle-commands.ts';
import { usePicking } from './picking-store.ts';

const TOOLS = [
  ['click', 'Click to select', MousePointer2, 'V'],
  ['box', 'Box select', SquareDashed, 'B'],
  ['brush', 'Brush select', Brush, 'C'],
] as const;

export function useClothCommands(): void {
  const [project, selection] = [useProject(), useSelection()];

  const picking = usePicking();
  const needsCloth = (): string | undefined =>
    selection.step === 'cloth' ? undefined : 'Go to Cloth to select vertices.';

  const needsFree = (): string | undefined =>
    needsCloth() ?? (picking.free.length > 0 ? undefined : 'Select vertices that no grasp holds.');

  useObstacleCommands();
  useCommands([
    {
      id: 'edit.addGrasp',
      title: 'Add grasp',
      icon: Plus,
      shortcut: 'A',
      blockedBy: needsFree,
      run: picking.addAsGrasp,
    },
    {
      id: 'edit.addToGrasp',
      get title() {
        return `Add to ${picking.grasp?.name ?? 'the grasp'}`;
      },
      blockedBy: () => needsFree() ?? (picking.grasp ? undefined : 'Select a grasp first.'),
      run: picking.addToGrasp,
    },
    {
      id: 'edit.takeFromGrasp',
      get title() {
        return `Take out of ${picking.grasp?.name ?? 'the grasp'}`;
      },
      blockedBy: () =>
        needsCloth() ??
        (picking.own.length > 0 ? undefined : 'Select a grasp, and some of its vertices.'),
      run: picking.takeFromGrasp,
    },
    ...TOOLS.map(([tool, title, icon, shortcut]) => ({
      id: `edit.${tool}Tool`,
      title,
      icon,
      shortcut,
      blockedBy: needsCloth,
      run: () => (picking.tool = tool),
    })),
    ...(
      [
        ['[', 'Smaller brush', 0.8],
        [']', 'Larger brush', 1.25],
      ] as const
    ).map(([shortcut, title, factor]) => ({
      id: factor < 1 ? 'edit.smallerBrush' : 'edit.largerBrush',
      title,
      shortcut,
      blockedBy: needsCloth,
      run: () => picking.scaleBrush(factor),
    })),
    {
      id: 'edit.deletePart',
      get title() {
        return selection.part.kind === 'obstacle' ? 'Delete obstacle' : 'Delete grasp';
      },
      icon: Trash2,
      shortcut: 'Delete',
      blockedBy: () =>
        selection.step === 'cloth' && selection.part.kind !== 'cloth'
          ? undefined
          : 'Select a grasp or an obstacle in Cloth first.',
      run() {
        const { part } = selection;
        selection.selectPart({ kind: 'cloth' });
        if (part.kind === 'cloth') return undefined;
        return project.edit(
          part.kind === 'grasp'
            ? removeGrasp(project.scene.grasps[part.index].name)
            : removeObstacle(part.index),
        );
      },
    },
  ]);
}
