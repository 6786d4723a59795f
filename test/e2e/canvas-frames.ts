/**
 * Runs in the page. It counts the viewport's frames in `framesDrawn`, and leaves a TimeStamp in the trace for
 * each. A frame clears the canvas once, and its maps of shadows and depths are not counted.
 */
export function markFrames() {
  const counter = Object.assign(window, { framesDrawn: 0 });
  const { prototype } = WebGL2RenderingContext;
  const { bindFramebuffer, clear } = prototype;
  let isOnCanvas = true;
  prototype.bindFramebuffer = function (target, buffer) {
    isOnCanvas = buffer === null;
    bindFramebuffer.call(this, target, buffer);
  };
  prototype.clear = function (mask) {
    if (isOnCanvas) {
      counter.framesDrawn++;
      console.timeStamp('frame');
    }
    clear.call(this, mask);
  };
}

/** Every WebGL call is made, but no pixel filled: in software that would take the script's cores. */
export const NO_PIXELS = ['--disable-gl-drawing-for-tests'];
