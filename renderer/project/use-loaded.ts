import { type ShallowRef, shallowRef, watch } from 'vue';
import { useNotices } from '../shell/notices-store.ts';

/**
 * A value loaded anew whenever its key changes, and undefined while there is no key. A late answer
 * for an earlier key is dropped.
 * @param keepsStale Show the last value until the next has come.
 */
export function useLoaded<Value>(
  key: () => string | undefined,
  load: () => Promise<Value>,
  keepsStale = false,
): ShallowRef<Value | undefined> {
  const notices = useNotices();
  const value = shallowRef<Value>();
  watch(
    key,
    async (current, _, onCleanup) => {
      let isWanted = true;
      onCleanup(() => (isWanted = false));
      if (current === undefined || !keepsStale) value.value = undefined;
      if (current === undefined) return;
      try {
        const loaded = await load();
        if (isWanted) value.value = loaded;
      } catch (error) {
        if (isWanted) notices.report(error);
      }
    },
    { immediate: true },
  );
  return value;
}
