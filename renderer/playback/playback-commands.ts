import { Pause, Play, SkipBack } from '@lucide/vue';
import { type Command, useCommands } from '../commands/registry.ts';
import { useSelection } from '../shell/selection-store.ts';
import { usePlayback } from './playback-store.ts';

export function usePlaybackCommands(): void {
  const [playback, selection] = [usePlayback(), useSelection()];

  function blockedBy(): string | undefined {
    if (!selection.sequence) return 'Add a sequence in Motion first.';
    return selection.step === 'cloth' ? 'Go to Motion to play a sequence.' : undefined;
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
