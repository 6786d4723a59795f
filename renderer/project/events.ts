import { onScopeDispose, ref } from 'vue';
import type { ServiceEvent } from '../../core/service/api/types.ts';
import { describeError, NO_ANSWER, useNotices } from '../shell/notices-store.ts';
import { service } from './service.ts';

type EventOf<Type> = Extract<ServiceEvent, { type: Type }>;

const listeners = new Set<(event: ServiceEvent) => void>();

/** It is open once the service has said which project it has. */
export const connection = ref<'opening' | 'open' | 'lost'>('opening');

/** Opens the page's one event stream, and returns what closes it. */
export function connectToService(): () => void {
  const notices = useNotices();
  let openPath: string | undefined;

  /** A restarted service has no project. The page keeps its own, and with it the selection. */
  async function reopen(path: string): Promise<void> {
    openPath = undefined;
    await service.post('openProject', { path }).catch((error: unknown) => {
      // In this order, since closing a project clears its errors.
      hear({ type: 'project', project: null });
      notices.report(error);
    });
  }

  function hear(event: ServiceEvent): void {
    if (event.type === 'project') {
      if (connection.value === 'lost' && !event.project && openPath) return void reopen(openPath);
      openPath = event.project?.path;
      connection.value = 'open';
      notices.messages.delete(NO_ANSWER);
    }
    listeners.forEach((listener) => listener(event));
  }

  return service.subscribe(hear, (isOpen) => {
    if (!isOpen) connection.value = 'lost';
  });
}

/** Reports the failure of a load that nobody asked for, unless the lost connection explains it. */
export function reportLoadFailure(error: unknown): void {
  if (connection.value !== 'lost' && describeError(error) !== NO_ANSWER) useNotices().report(error);
}

/** Listens for as long as the calling store or component lives. */
export function onServiceEvent<Type extends ServiceEvent['type']>(
  type: Type,
  handle: (event: EventOf<Type>) => void,
): void {
  const listener = (event: ServiceEvent): void => {
    if (event.type === type) handle(event as EventOf<Type>);
  };
  listeners.add(listener);
  onScopeDispose(() => listeners.delete(listener));
}
