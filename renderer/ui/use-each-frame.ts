import { watchEffect } from 'vue';

/** Calls `tick` before each paint while `isOn`, with the seconds since the last call. */
export function useEachFrame(isOn: () => boolean, tick: (seconds: number) => void): void {
  watchEffect((onCleanup) => {
    if (!isOn()) return;
    let last: number | undefined;
    let request = requestAnimationFrame(function advance(now) {
      request = requestAnimationFrame(advance);
      tick((now - (last ?? now)) / 1000);
      last = now;
    });
    onCleanup(() => cancelAnimationFrame(request));
  });
}
