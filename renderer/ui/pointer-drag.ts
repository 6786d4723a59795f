export interface DragHandlers {
  move?(event: PointerEvent): void;
  /** `moved` is false for a click. */
  end?(event: PointerEvent, moved: boolean): void;
  cancel?(): void;
}

/** Pixels that a pointer may stray while it still counts as a click. */
const CLICK_SLACK = 3;

/** Follows the pointer from a press until it is released. Escape cancels. */
export function followDrag(press: PointerEvent, handlers: DragHandlers): void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let moved = false;

  const move = (event: PointerEvent): void => {
    moved ||=
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > CLICK_SLACK;
    if (moved) handlers.move?.(event);
  };
  const end = (event: PointerEvent): void => {
    listening.abort();
    handlers.end?.(event, moved);
  };
  const cancel = (): void => {
    listening.abort();
    handlers.cancel?.();
  };
  addEventListener('pointermove', move, options);
  addEventListener('pointerup', end, options);
  addEventListener('pointercancel', cancel, options);
  addEventListener('keydown', ({ key }) => key === 'Escape' && cancel(), options);
}
