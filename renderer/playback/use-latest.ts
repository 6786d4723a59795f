import { onScopeDispose, type ShallowRef, shallowRef, watch } from 'vue';
import { connection, reportLoadFailure } from '../project/events.ts';

/**
 * The answer to the newest request that has been answered. Requests are made one at a time, so a
 * slow source skips frames of a playback and never falls behind it.
 */
export function useLatest<Value>(
  inputs: () => unknown,
  request: () => Promise<Value | undefined>,
): ShallowRef<Value | undefined> {
  const value = shallowRef<Value>();
  let [isBusy, isWanted, isGone] = [false, false, false];
  // A request that fails because its project has closed is no news.
  onScopeDispose(() => (isGone = true));
  watch(
    [inputs, connection],
    async () => {
      isWanted = true;
      if (isBusy) return;
      isBusy = true;
      while (isWanted && !isGone) {
        isWanted = false;
        await request().then(
          (answer) => (value.value = answer),
          (error: unknown) => isGone || reportLoadFailure(error),
        );
      }
      isBusy = false;
    },
    { immediate: true },
  );
  return value;
}
