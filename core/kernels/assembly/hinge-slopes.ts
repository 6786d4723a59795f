// The angle of a hinge and its gradient, for the terms that use them more than once.
import { addToPoint, Term } from './term';

/** The gradient of a hinge's angle at its two outer vertices, and their places along its edge. */
@unmanaged
export class Slopes {
  cX: f64;
  cY: f64;
  cZ: f64;
  dX: f64;
  dY: f64;
  dZ: f64;
  shareC: f64;
  shareD: f64;
  cosine: f64;
  sine: f64;
}

/** Writes the Slopes of each hinge in the shape `x`, `stride` bytes apart. */
export function measureHinges(term: Term, x: usize, out: usize, stride: usize): void {
  for (let index = 0, at = term.vertices; index < term.count; index++, at += 16) {
    const a = x + load<usize>(at);
    const b = x + load<usize>(at, 4);
    const c = x + load<usize>(at, 8);
    const d = x + load<usize>(at, 12);
    const ex = load<f64>(b) - load<f64>(a);
    const ey = load<f64>(b, 8) - load<f64>(a, 8);
    const ez = load<f64>(b, 16) - load<f64>(a, 16);
    const cx = load<f64>(c) - load<f64>(a);
    const cy = load<f64>(c, 8) - load<f64>(a, 8);
    const cz = load<f64>(c, 16) - load<f64>(a, 16);
    const dx = load<f64>(d) - load<f64>(a);
    const dy = load<f64>(d, 8) - load<f64>(a, 8);
    const dz = load<f64>(d, 16) - load<f64>(a, 16);
    const mx = ey * cz - ez * cy;
    const my = ez * cx - ex * cz;
    const mz = ex * cy - ey * cx;
    const nx = dy * ez - dz * ey;
    const ny = dz * ex - dx * ez;
    const nz = dx * ey - dy * ex;
    const mm = mx * mx + my * my + mz * mz + 1e-60;
    const nn = nx * nx + ny * ny + nz * nz + 1e-60;
    const ee = ex * ex + ey * ey + ez * ez + 1e-60;
    const inverses = f64x2.div(f64x2.splat(1), f64x2.sqrt(f64x2(mm * nn, ee)));
    const inverse = f64x2.extract_lane(inverses, 0);
    const perLength = f64x2.extract_lane(inverses, 1);
    const common = ee * perLength * inverse;
    const slopes = changetype<Slopes>(out + index * stride);
    slopes.cosine = (mx * nx + my * ny + mz * nz) * inverse;
    slopes.sine = (mx * dx + my * dy + mz * dz) * common;
    const onC = common * inverse * nn;
    const onD = common * inverse * mm;
    slopes.cX = onC * mx;
    slopes.cY = onC * my;
    slopes.cZ = onC * mz;
    slopes.dX = onD * nx;
    slopes.dY = onD * ny;
    slopes.dZ = onD * nz;
    slopes.shareC = (cx * ex + cy * ey + cz * ez) * perLength * perLength;
    slopes.shareD = (dx * ex + dy * ey + dz * ez) * perLength * perLength;
  }
}

/** Adds `moment` times the gradient of the angle, for the hinge whose vertices are at `at`. */
// @inline
export function applyMoment(at: usize, slopes: Slopes, moment: f64, gradient: usize): void {
  const cX = moment * slopes.cX;
  const cY = moment * slopes.cY;
  const cZ = moment * slopes.cZ;
  const dX = moment * slopes.dX;
  const dY = moment * slopes.dY;
  const dZ = moment * slopes.dZ;
  const bX = -slopes.shareC * cX - slopes.shareD * dX;
  const bY = -slopes.shareC * cY - slopes.shareD * dY;
  const bZ = -slopes.shareC * cZ - slopes.shareD * dZ;
  addToPoint(gradient + load<usize>(at), -bX - cX - dX, -bY - cY - dY, -bZ - cZ - dZ);
  addToPoint(gradient + load<usize>(at, 4), bX, bY, bZ);
  addToPoint(gradient + load<usize>(at, 8), cX, cY, cZ);
  addToPoint(gradient + load<usize>(at, 12), dX, dY, dZ);
}
