import {
  ChevronLeft,
  ChevronRight,
  Circle,
  PinOff,
  RefreshCw,
  RotateCcw,
  Square,
} from '@lucide/vue';
import { type Command, useCommands } from '../commands/registry.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useColoring } from '../coloring/coloring-store.ts';
import { type Mode, useInspection } from './inspection-store.ts';
import { useLive } from './live/live-store.ts';
import { useMap } from './map/map-store.ts';
import { useModel } from './model-store.ts';
import { usePlanCommands } from './plan/plan-commands.ts';
import { usePose } from './pose/pose-store.ts';

export function useInspectCommands(): void {
  const [selection, playback, model] = [useSelection(), usePlayback(), useModel()];
  const [inspection, coloring] = [useInspection(), useColoring()];
  const [live, posing, map] = [useLive(), usePose(), useMap()];
  const isRecording = (): boolean => live.recordedSeconds !== undefined;

  const enter = (mode: Mode, title: string, shortcut: string): Command => ({
    id: `model.${mode}`,
    title,
    shortcut,
    blockedBy: () => model.loadObstacle,
    run() {
      playback.isPlaying = false;
      inspection.mode = mode;
      selection.step = 'inspect';
    },
  });

  function needs(mode?: Mode): string | undefined {
    if (selection.step !== 'inspect') return 'Go to Inspect first.';
    const isInMode = mode === undefined || inspection.activeMode === mode;
    return model.loadObstacle ?? (isInMode ? undefined : `Switch to ${mode} mode first.`);
  }

  const needsPoints = (): string | undefined =>
    needs('map') ?? (map.drawn ? undefined : 'The map is not drawn yet.');

  useCommands([
    enter('compare', 'Compare mode', 'Shift+C'),
    enter('live', 'Live mode', 'Shift+L'),
    enter('pose', 'Pose mode', 'Shift+P'),
    enter('plan', 'Plan mode', 'Shift+G'),
    ...usePlanCommands(() => needs('plan')),
    enter('map', 'Latent map mode', 'Shift+M'),
    {
      id: 'model.layout',
      get title() {
        return `Show learned ${inspection.layout === 'over' ? 'beside' : 'over'} reference`;
      },
      shortcut: 'O',
      blockedBy: () => needs(inspection.showsPair ? undefined : 'compare'),
      run: () => (inspection.layout = inspection.layout === 'over' ? 'beside' : 'over'),
    },
    {
      id: 'model.coloring',
      title: 'Colour by the next measure',
      shortcut: 'C',
      blockedBy: () => (selection.step === 'motion' ? undefined : needs()),
      run() {
        const next = coloring.offered.findIndex((each) => each === coloring.measure) + 1;
        coloring.chosen = coloring.offered.at(next) ?? 'plain';
      },
    },
    {
      id: 'model.record',
      get title() {
        return isRecording() ? 'Stop and save' : 'Record a drag';
      },
      get icon() {
        return isRecording() ? Square : Circle;
      },
      shortcut: 'R',
      blockedBy: () => needs('live') ?? (model.cloth ? undefined : 'The model is still loading.'),
      run: () => (isRecording() ? live.stopRecording() : live.startRecording()),
    },
    {
      id: 'model.resetLive',
      title: 'Back to rest',
      icon: RotateCcw,
      shortcut: 'Home',
      blockedBy: () => needs('live') ?? (isRecording() ? 'Stop the recording first.' : undefined),
      run: live.reset,
    },
    {
      id: 'model.release',
      title: 'Release vertex',
      icon: PinOff,
      shortcut: 'Delete',
      blockedBy() {
        if (needs('pose') !== undefined) return needs('pose');
        if (posing.selected === undefined) return 'Select a held vertex first.';
        return posing.holds.length > 1 ? undefined : 'One vertex must stay held.';
      },
      run: posing.release,
    },
    {
      id: 'model.resetPose',
      title: 'Reset pose',
      icon: RotateCcw,
      shortcut: 'Home',
      blockedBy: () => needs('pose'),
      run: posing.reset,
    },
    {
      id: 'model.previousPoint',
      title: 'Previous point of the map',
      icon: ChevronLeft,
      shortcut: '[',
      blockedBy: needsPoints,
      run: () => map.stepBy(-1),
    },
    {
      id: 'model.nextPoint',
      title: 'Next point of the map',
      icon: ChevronRight,
      shortcut: ']',
      blockedBy: needsPoints,
      run: () => map.stepBy(1),
    },
    {
      id: 'model.redrawMap',
      title: 'Draw the map again',
      icon: RefreshCw,
      blockedBy: () => needs('map') ?? map.obstacle,
      run: map.redraw,
    },
  ]);
}
