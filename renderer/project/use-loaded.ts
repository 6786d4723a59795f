import { ref, type ShallowRef, shallowRef, watch } from 'vue';
import { connection, reportLoadFailure } from './events.ts';

/**
 * A value loaded anew whenever its key changes, and undefined while there is no key. A late answer
 * for an earlier key is dropped, and a load that failed is tried again on reconnecting.
 * @param keepsStale Show the last value until the next has come.
 */
export function useLoaded<Value>(
  key: () => string | undefined,
  load: () => Promise<Value>,
  keepsStale = false,
): ShallowRef<Value | undefined> {
  const value = shallowRef<Value>();
  const retries = ref(0);
  let hasFailed = false;
  watch(connection, (now) => now === 'open' && hasFailed && retries.value++);
  watch(
    [key, retries],
    async ([current], _, onCleanup) => {
      hasFailed = false;
      let isWanted = true;
      onCleanup(() => (isWanted = false));
      if (current === undefined || !keepsStale) value.value = undefined;
      if (current === undefined) return;
      try {
        const loaded = await load();
        if (isWanted) value.value = loaded;
      } catch (error) {
        if (!isWanted) return;
        hasFailed = true;
        reportLoadFailure(error);
      }
    },
    { immediate: true },
  );
  return value;
}
