import {
  ClipboardCopy,
  ClipboardPaste,
  Diamond,
  Magnet,
  Move3d,
  Repeat,
  Rotate3d,
  Trash2,
  UnfoldHorizontal,
  ZoomIn,
  ZoomOut,
} from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import type { Keyframe } from '../../core/scene/schema.ts';
import { type Command, useCommands } from '../commands/registry.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useGripCommand } from './grip-command.ts';
import { type KeyPlace, placeOf, replaceKeys, shiftedKeys } from './key-edits.ts';
import { movedKeys } from './key-poses.ts';
import { useKeying } from './keying-store.ts';
import { useSnapping } from './snapping.ts';
import { useTimeline } from './timeline/timeline-store.ts';

const ZOOM_STEP = 1.6;

/** The commands of the gizmos, the keys and the timeline. */
export function useKeyCommands(): void {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  const [keying, timeline, snapping] = [useKeying(), useTimeline(), useSnapping()];
  useGripCommand();
  const copied = shallowRef<readonly Keyframe[]>([]);

  const placesOf = (keys: readonly Keyframe[]): KeyPlace[] =>
    keys.map((key) => placeOf(key, playback.frameRate));
  /** The copied keys, with the first at the playhead. */
  const pasted = computed(() => {
    const keys = copied.value.filter(({ grasp }) =>
      project.scene.grasps.some(({ name }) => name === grasp),
    );
    const first = Math.min(...placesOf(keys).map(({ frame }) => frame));
    return shiftedKeys(keys, playback.frame - first, playback.frameRate);
  });

  const needsKeys = (): string | undefined =>
    keying.notKeyable ?? (keying.activeKeys.length > 0 ? undefined : 'Select a key first.');
  const needsTimeline = (): string | undefined =>
    selection.step === 'motion' && selection.sequence ? undefined : 'Select a sequence in Motion.';

  const keyCommands: Command[] = [
    {
      id: 'edit.moveTool',
      title: 'Move grasps',
      icon: Move3d,
      shortcut: 'G',
      run: () => (keying.tool = 'move'),
    },
    {
      id: 'edit.rotateTool',
      title: 'Rotate grasps',
      icon: Rotate3d,
      shortcut: 'R',
      run: () => (keying.tool = 'rotate'),
    },
    {
      id: 'edit.setKey',
      title: 'Set key',
      icon: Diamond,
      shortcut: 'K',
      blockedBy: () => keying.obstacle,
      run: () => project.edit(keying.setKeys(keying.posedKeys())),
    },
    {
      id: 'edit.snapKeys',
      title: 'Snap to the nearest surface',
      icon: Magnet,
      shortcut: 'N',
      blockedBy: () =>
        keying.obstacle ??
        (project.scene.obstacles.length > 0
          ? undefined
          : 'Add a floor or an obstacle in Cloth first.'),
      run() {
        const snapped = keying
          .posedKeys()
          .flatMap((key) =>
            movedKeys([key], snapping.toNearest(keying.positionOf(key)) ?? [0, 0, 0]),
          );
        return project.edit(keying.setKeys(snapped, 'snap keys'));
      },
    },
    {
      id: 'edit.deleteKey',
      title: 'Delete key',
      icon: Trash2,
      shortcut: 'Delete',
      blockedBy: needsKeys,
      run: () =>
        project.edit(
          replaceKeys('delete key', selection.sequenceIndex, {
            removed: placesOf(keying.activeKeys),
          }),
        ),
    },
    {
      id: 'edit.selectKeys',
      title: 'Select all keys',
      shortcut: 'Ctrl+A',
      run: () => keying.chooseKeys(placesOf(keying.keys ?? [])),
    },
    {
      id: 'edit.copyKeys',
      title: 'Copy keys',
      icon: ClipboardCopy,
      shortcut: 'Ctrl+C',
      blockedBy: needsKeys,
      run: () => (copied.value = keying.activeKeys),
    },
    {
      id: 'edit.pasteKeys',
      title: 'Paste keys',
      icon: ClipboardPaste,
      shortcut: 'Ctrl+V',
      blockedBy() {
        if (keying.obstacle || pasted.value.length === 0)
          return keying.obstacle ?? 'Copy a key first.';
        const overruns = placesOf(pasted.value).some(({ frame }) => frame > playback.lastFrame);
        return overruns
          ? 'The keys would run past the end. Lengthen the sequence first.'
          : undefined;
      },
      async run() {
        const keys = pasted.value;
        if (await project.edit(keying.setKeys(keys, 'paste keys')))
          keying.chooseKeys(placesOf(keys));
      },
    },
  ];
  const timelineCommands: Command[] = [
    { id: 'play.loop', title: 'Loop', icon: Repeat, run: () => (timeline.loops = !timeline.loops) },
    {
      id: 'view.zoomTimeIn',
      title: 'Zoom the timeline in',
      icon: ZoomIn,
      shortcut: '=',
      run: () => timeline.zoom(1 / ZOOM_STEP),
    },
    {
      id: 'view.zoomTimeOut',
      title: 'Zoom the timeline out',
      icon: ZoomOut,
      shortcut: '-',
      run: () => timeline.zoom(ZOOM_STEP),
    },
    {
      id: 'view.wholeTime',
      title: 'Show the whole timeline',
      icon: UnfoldHorizontal,
      run: () => timeline.zoom(Infinity),
    },
  ];

  useCommands([
    ...keyCommands.map((command) => ({ blockedBy: () => keying.notKeyable, ...command })),
    ...timelineCommands.map((command) => ({ blockedBy: needsTimeline, ...command })),
  ]);
}
