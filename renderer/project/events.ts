import { onScopeDispose, ref } from 'vue';
import type { ServiceEvent } from '../../core/service/api/types.ts';
import { service } from './service.ts';

type EventOf<Type> = Extract<ServiceEvent, { type: Type }>;

const listeners = new Set<(event: ServiceEvent) => void>();

export const connection = ref<'opening' | 'open' | 'lost'>('opening');

/** Opens the page's one event stream, and returns what closes it. */
export function connectToService(): () => void {
  return service.subscribe(
    (event) => listeners.forEach((listener) => listener(event)),
    (isOpen) => (connection.value = isOpen ? 'open' : 'lost'),
  );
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
