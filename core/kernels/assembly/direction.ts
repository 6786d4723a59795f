// A second, vector result for functions that return a number. Each thread has its own.
export let directionX: f64 = 0;
export let directionY: f64 = 0;
export let directionZ: f64 = 0;

// @inline
export function setDirection(x: f64, y: f64, z: f64): void {
  directionX = x;
  directionY = y;
  directionZ = z;
}
