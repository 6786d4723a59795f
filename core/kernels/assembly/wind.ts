// Air pressure across each triangle, ½ · ρ · A · v², for the wind's speed v along its normal. The
// normal and one factor of v come from the frames before, which leaves a quadratic. An element is a
// triangle. The parameters are the air's move in a frame (x, y, z) and ½ · ρ / Δt².
import { addToPoint, Term } from './term';

// @inline
function airMove(term: Term, corners: usize, from: usize, to: usize, axis: usize): f64 {
  let sum: f64 = 0;
  for (let corner = corners; corner < corners + 12; corner += 4) {
    const at = load<usize>(corner) + axis;
    sum += load<f64>(to + at) - load<f64>(from + at);
  }
  return load<f64>(term.parameters + axis) - sum / 3;
}

// @inline
function airMoveAlong(
  term: Term,
  corners: usize,
  from: usize,
  to: usize,
  x: f64,
  y: f64,
  z: f64,
): f64 {
  return (
    x * airMove(term, corners, from, to, 0) +
    y * airMove(term, corners, from, to, 8) +
    z * airMove(term, corners, from, to, 16)
  );
}

// @inline
function side(corners: usize, corner: usize, x: usize): f64 {
  return load<f64>(x + load<usize>(corners + corner)) - load<f64>(x + load<usize>(corners));
}

export function windEnergy(
  term: Term,
  from: i32,
  to: i32,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
): f64 {
  let sum: f64 = 0;
  for (let at = term.vertices + 12 * from, end = term.vertices + 12 * to; at < end; at += 12) {
    let normalX =
      side(at, 4, oneBack + 8) * side(at, 8, oneBack + 16) -
      side(at, 4, oneBack + 16) * side(at, 8, oneBack + 8);
    let normalY =
      side(at, 4, oneBack + 16) * side(at, 8, oneBack) -
      side(at, 4, oneBack) * side(at, 8, oneBack + 16);
    let normalZ =
      side(at, 4, oneBack) * side(at, 8, oneBack + 8) -
      side(at, 4, oneBack + 8) * side(at, 8, oneBack);
    const doubleArea = sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ + 1e-60);
    normalX /= doubleArea;
    normalY /= doubleArea;
    normalZ /= doubleArea;
    const before = abs(airMoveAlong(term, at, twoBack, oneBack, normalX, normalY, normalZ));
    const now = airMoveAlong(term, at, oneBack, x, normalX, normalY, normalZ);
    const force = 0.5 * doubleArea * load<f64>(term.parameters, 24) * before * now;
    sum += force * now;
    for (let corner = at; corner < at + 12; corner += 4) {
      addToPoint(
        gradient + load<usize>(corner),
        (-force / 3) * normalX,
        (-force / 3) * normalY,
        (-force / 3) * normalZ,
      );
    }
  }
  return sum / 2;
}
