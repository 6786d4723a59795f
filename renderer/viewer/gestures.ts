const KEY_PIXELS = 12;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-KEY_PIXELS, 0],
  ArrowRight: [KEY_PIXELS, 0],
  ArrowUp: [0, -KEY_PIXELS],
  ArrowDown: [0, KEY_PIXELS],
};

/** Reports, in pixels, each move of a drag that began on an element, and each arrow key on it. */
export function onMoves(element: HTMLElement, move: (x: number, y: number) => void): void {
  let last: PointerEvent | undefined;
  element.onpointerdown = (event) => {
    last = event;
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    if (event.pointerId !== last?.pointerId) return;
    move(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  };
  element.onpointerup = element.onpointercancel = () => (last = undefined);
  element.onkeydown = ({ key }) => {
    const arrow = ARROWS[key];
    if (arrow) move(...arrow);
  };
}
