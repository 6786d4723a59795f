import { defineStore } from 'pinia';
import { ref } from 'vue';

export const NO_ANSWER = 'The service does not answer. Start Selvage again, then retry.';

export function describeError(error: unknown): string {
  if (error instanceof TypeError && /fetch|load failed/i.test(error.message)) {
    return NO_ANSWER;
  }
  return error instanceof Error ? error.message : String(error);
}

/** Errors that belong to no one field. They stay until dismissed. */
export const useNotices = defineStore('notices', () => {
  const messages = ref(new Set<string>());

  function report(error: unknown): void {
    messages.value.add(describeError(error));
  }

  /** Whether the work succeeded. A failure is shown, not thrown. */
  async function attempt(work: () => unknown): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      report(error);
      return false;
    }
  }

  return { messages, report, attempt };
});
