// From positions [frame, vertex, 3] to ACAP features [frame, vertex, 9], laid out as in
// inverse-acap.ts, with every rotation on the principal branch of the logarithm. A task is a frame.
import { accumulate, add, clearVectors, cross, dot, fma, loadPoint, mul, splat } from './simd';
import { splatX, splatY, splatZ, storePoint, sub, sumLanes, sumLanesOfThree } from './simd';

@unmanaged
class Fit {
  vertexCount: i32;
  triangleCount: i32;
  triangles: usize;
  /**
   * The address of each vertex's first spoke, and of the end of the last. A spoke is an edge's
   * weight in each column of the deformation gradient, then the neighbour's index.
   */
  spokeStarts: usize;
  /** The same three weights for each vertex's unit normal. */
  normalWeights: usize;
}

function sumNormals(fit: Fit, positions: usize, normals: usize): void {
  clearVectors(normals, fit.vertexCount);
  for (let at = fit.triangles, end = at + 12 * fit.triangleCount; at < end; at += 12) {
    const a = loadPoint(positions + 12 * load<i32>(at));
    const b = loadPoint(positions + 12 * load<i32>(at, 4));
    const normal = cross(sub(b, a), sub(loadPoint(positions + 12 * load<i32>(at, 8)), a));
    for (let corner = at; corner < at + 12; corner += 4) {
      accumulate(normals + 16 * load<i32>(corner), normal);
    }
  }
}

/** By way of the quaternion, built from its largest part so that no angle is ill-conditioned. */
function principalLog(x: v128, y: v128, z: v128): v128 {
  const xx = f32x4.extract_lane(x, 0);
  const yy = f32x4.extract_lane(y, 1);
  const zz = f32x4.extract_lane(z, 2);
  const aboutX = f32x4.extract_lane(y, 2) - f32x4.extract_lane(z, 1);
  const aboutY = f32x4.extract_lane(z, 0) - f32x4.extract_lane(x, 2);
  const aboutZ = f32x4.extract_lane(x, 1) - f32x4.extract_lane(y, 0);
  const xy = f32x4.extract_lane(x, 1) + f32x4.extract_lane(y, 0);
  const xz = f32x4.extract_lane(x, 2) + f32x4.extract_lane(z, 0);
  const yz = f32x4.extract_lane(y, 2) + f32x4.extract_lane(z, 1);
  let quaternion: v128;
  if (xx + yy + zz > 0) quaternion = f32x4(aboutX, aboutY, aboutZ, 1 + xx + yy + zz);
  else if (xx >= yy && xx >= zz) quaternion = f32x4(1 + xx - yy - zz, xy, xz, aboutX);
  else if (yy >= zz) quaternion = f32x4(xy, 1 - xx + yy - zz, yz, aboutY);
  else quaternion = f32x4(xz, yz, 1 - xx - yy + zz, aboutZ);
  const scalar = f32x4.extract_lane(quaternion, 3);
  const vector = f32x4.replace_lane(quaternion, 3, 0);
  const size = sqrt<f32>(dot(vector, vector) + 1e-30);
  return mul(vector, splat(copysign<f32>((2 * Mathf.atan2(size, abs(scalar))) / size, scalar)));
}

/**
 * Splits the matrix with these columns into R · S. Adding the cofactor matrix and rescaling
 * converges quadratically to the nearest rotation, even from a singular or mirrored matrix.
 */
function storePolar(mapX: v128, mapY: v128, mapZ: v128, feature: usize): void {
  let x = mapX;
  let y = mapY;
  let z = mapZ;
  for (let iteration = 0, error: f32 = 1; iteration < 40 && error > 1e-8; iteration++) {
    const scale = splat(sqrt<f32>(3 / (sumLanes(fma(x, x, fma(y, y, mul(z, z)))) + 1e-30)));
    x = mul(x, scale);
    y = mul(y, scale);
    z = mul(z, scale);
    const cofactorX = cross(y, z);
    const cofactorY = cross(z, x);
    const cofactorZ = cross(x, y);
    const offX = sub(cofactorX, x);
    const offY = sub(cofactorY, y);
    error = sumLanes(fma(offX, offX, mul(offY, offY)));
    x = mul(add(x, cofactorX), splat(0.5));
    y = mul(add(y, cofactorY), splat(0.5));
    z = mul(add(z, cofactorZ), splat(0.5));
  }
  storePoint(feature, principalLog(x, y, z));
  storePoint(
    feature + 12,
    sub(sumLanesOfThree(mul(x, mapX), mul(y, mapY), mul(z, mapZ)), splat(1)),
  );
  const xy = fma(x, mapY, mul(y, mapX));
  const xz = fma(x, mapZ, mul(z, mapX));
  storePoint(feature + 24, mul(sumLanesOfThree(xy, xz, fma(y, mapZ, mul(z, mapY))), splat(0.5)));
}

export function deformationFrame(
  description: usize,
  positions: usize,
  features: usize,
  task: i32,
  normals: usize,
): void {
  const fit = changetype<Fit>(description);
  positions += 12 * fit.vertexCount * task;
  features += 36 * fit.vertexCount * task;
  sumNormals(fit, positions, normals);
  let spoke = load<usize>(fit.spokeStarts);
  for (let vertex = 0; vertex < fit.vertexCount; vertex++) {
    let normal = v128.load(normals + 16 * vertex);
    normal = mul(normal, splat(1 / sqrt<f32>(dot(normal, normal) + 1e-36)));
    const weights = v128.load(fit.normalWeights + 12 * vertex);
    let x = mul(normal, splatX(weights));
    let y = mul(normal, splatY(weights));
    let z = mul(normal, splatZ(weights));
    const centre = loadPoint(positions + 12 * vertex);
    for (const last = load<usize>(fit.spokeStarts + 4 * vertex, 4); spoke < last; spoke += 16) {
      const edge = sub(centre, loadPoint(positions + 12 * load<i32>(spoke, 12)));
      x = fma(edge, v128.load32_splat(spoke), x);
      y = fma(edge, v128.load32_splat(spoke, 4), y);
      z = fma(edge, v128.load32_splat(spoke, 8), z);
    }
    storePolar(x, y, z, features + 36 * vertex);
  }
}
