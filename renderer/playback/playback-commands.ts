import { Pause, Play, SkipBack } from '@lucide/vue';
import { type Command, useCommands } from '../commands/registry.ts';
import { useInspection } from '../inspect/inspection-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { usePlayback } from './playback-store.ts';

export function usePlaybackCommands(): void {
  const [playback, selection, inspection] = [usePlayback(), useSelection(), useInspection()];

  function blockedBy(): string | undefined {
    if (!selection.sequence) return 'Add a sequence in Motion first.';
    if (inspection.activeMode !== 'compare') return 'Go back to Compare to play a sequence.';
    const hasPlayhead = selection.step !== 'cloth' && selection.step !== 'train';
    return hasPlayhead ? undefined : 'Go to Motion or Inspect to play a sequence.';
  }

  const jump = (id: string, title: string, shortcut: string, to: () => number): Command => ({
    id,
    title,
    shortcut,
    blockedBy,
    run: () => playback.seek(to()),
  });

  useCommands([
    {
      id: 'play.toggle',
      get title() {
        return playback.isPlaying ? 'Pause' : 'Play';
      },
      get icon() {
        return playback.isPlaying ? Pause : Play;
      },
      shortcut: 'Space',
      blockedBy,
      run: () => (playback.isPlaying = !playback.isPlaying),
    },
    { ...jump('play.first', 'First frame', 'Home', () => 0), icon: SkipBack },
    jump('play.previous', 'Previous frame', 'ArrowLeft', () => playback.frame - 1),
    jump('play.next', 'Next frame', 'ArrowRight', () => playback.frame + 1),
    jump('play.last', 'Last frame', 'End', () => playback.lastFrame),
  ]);
}
