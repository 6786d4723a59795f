// The closest approach of a vertex and a triangle, or of two edges. Each function returns the four
// weights for which Σ weight · point runs from the second element to the first.
import { dot, fma, mul, splat, splatX, splatY, splatZ, sub, sumLanesOfThree } from './simd';

// @inline
function clamp(share: f32): f32 {
  return share > 0 ? (share < 1 ? share : 1) : 0;
}

// @inline
export function weighted(weights: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  const last = v128.shuffle<f32>(weights, weights, 3, 3, 3, 3);
  return fma(a, splatX(weights), fma(b, splatY(weights), fma(c, splatZ(weights), mul(d, last))));
}

// @inline
export function vertexToTriangle(vertex: v128, a: v128, b: v128, c: v128): v128 {
  const u = sub(b, a);
  const v = sub(c, a);
  const p = sub(vertex, a);
  const uu = dot(u, u);
  const uv = dot(u, v);
  const vv = dot(v, v);
  const up = dot(u, p);
  const vp = dot(v, p);
  const inverse: f32 = 1 / (uu * vv - uv * uv);
  const ofB = (vv * up - uv * vp) * inverse;
  const ofC = (uu * vp - uv * up) * inverse;
  if (ofB >= 0 && ofC >= 0 && ofB + ofC <= 1) return f32x4(1, ofB + ofC - 1, -ofB, -ofC);
  const first = clamp(up / uu);
  const second = clamp(vp / vv);
  const third = clamp((vp - up + uu - uv) / (uu + vv - 2 * uv));
  const toFirst = fma(u, splat(-first), p);
  const toSecond = fma(v, splat(-second), p);
  const toThird = fma(u, splat(third - 1), fma(v, splat(-third), p));
  const squares = sumLanesOfThree(
    mul(toFirst, toFirst),
    mul(toSecond, toSecond),
    mul(toThird, toThird),
  );
  const x = f32x4.extract_lane(squares, 0);
  const y = f32x4.extract_lane(squares, 1);
  const z = f32x4.extract_lane(squares, 2);
  if (x <= y && x <= z) return f32x4(1, first - 1, -first, 0);
  return y <= z ? f32x4(1, second - 1, 0, -second) : f32x4(1, 0, third - 1, -third);
}

// @inline
export function edgeToEdge(a: v128, b: v128, c: v128, d: v128): v128 {
  const u = sub(b, a);
  const v = sub(d, c);
  const p = sub(c, a);
  const uu = dot(u, u);
  const vv = dot(v, v);
  const vp = dot(v, p);
  const uv = dot(u, v);
  // The part of u across v, whose length keeps its precision when the edges are nearly parallel.
  const across = fma(v, splat(-uv / vv), u);
  const second = clamp((clamp(dot(across, p) / dot(across, across)) * uv - vp) / vv);
  const first = clamp((second * uv + dot(u, p)) / uu);
  return f32x4(1 - first, first, second - 1, -second);
}
