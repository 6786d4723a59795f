// The signed distance to a closed triangle mesh. The sign comes from the angle-weighted normal of
// the nearest face, edge or corner (Bærentzen and Aanæs 2005).
//
// The tree is f64. A node is its least and greatest x, y, z, and then the byte offsets, from the
// node, of its two children. In a leaf the first offset is 0, and a triangle follows: 3 corners,
// then the normals of the face, of the corners, and of the edges that start at them.
import { setDirection } from './direction';

let pointX: f64 = 0;
let pointY: f64 = 0;
let pointZ: f64 = 0;
let bestSquared: f64 = 0;
let bestX: f64 = 0;
let bestY: f64 = 0;
let bestZ: f64 = 0;
let bestNormal: usize = 0;

// @inline
function offer(x: f64, y: f64, z: f64, normal: usize): void {
  const squared = x * x + y * y + z * z;
  if (squared >= bestSquared) return;
  bestSquared = squared;
  bestX = x;
  bestY = y;
  bestZ = z;
  bestNormal = normal;
}

// @inline
function along(vector: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(vector) * x + load<f64>(vector, 8) * y + load<f64>(vector, 16) * z;
}

function visitTriangle(triangle: usize): void {
  const face = triangle + 72;
  let isOverFace = true;
  let height: f64 = 0;
  for (let corner: usize = 0; corner < 72; corner += 24) {
    const next: usize = corner === 48 ? 0 : corner + 24;
    const x = pointX - load<f64>(triangle + corner);
    const y = pointY - load<f64>(triangle + corner, 8);
    const z = pointZ - load<f64>(triangle + corner, 16);
    const edgeX = load<f64>(triangle + next) - load<f64>(triangle + corner);
    const edgeY = load<f64>(triangle + next, 8) - load<f64>(triangle + corner, 8);
    const edgeZ = load<f64>(triangle + next, 16) - load<f64>(triangle + corner, 16);
    height = along(face, x, y, z);
    if (along(face, edgeY * z - edgeZ * y, edgeZ * x - edgeX * z, edgeX * y - edgeY * x) >= 0)
      continue;
    isOverFace = false;
    const share =
      (x * edgeX + y * edgeY + z * edgeZ) / (edgeX * edgeX + edgeY * edgeY + edgeZ * edgeZ);
    if (share <= 0) offer(x, y, z, face + 24 + corner);
    else if (share >= 1) offer(x - edgeX, y - edgeY, z - edgeZ, face + 24 + next);
    else offer(x - share * edgeX, y - share * edgeY, z - share * edgeZ, face + 96 + corner);
  }
  if (!isOverFace) return;
  offer(height * load<f64>(face), height * load<f64>(face, 8), height * load<f64>(face, 16), face);
}

function squaredToBox(node: usize): f64 {
  const x = max(max(load<f64>(node) - pointX, pointX - load<f64>(node, 24)), 0);
  const y = max(max(load<f64>(node, 8) - pointY, pointY - load<f64>(node, 32)), 0);
  const z = max(max(load<f64>(node, 16) - pointZ, pointZ - load<f64>(node, 40)), 0);
  return x * x + y * y + z * z;
}

function visit(node: usize): void {
  if (load<f64>(node, 48) === 0) {
    visitTriangle(node + 64);
    return;
  }
  const first = node + <usize>load<f64>(node, 48);
  const second = node + <usize>load<f64>(node, 56);
  const toFirst = squaredToBox(first);
  const toSecond = squaredToBox(second);
  if (min(toFirst, toSecond) < bestSquared) visit(toFirst < toSecond ? first : second);
  if (max(toFirst, toSecond) < bestSquared) visit(toFirst < toSecond ? second : first);
}

export function meshDistance(tree: usize, x: f64, y: f64, z: f64): f64 {
  pointX = x;
  pointY = y;
  pointZ = z;
  bestSquared = Infinity;
  bestNormal = tree;
  visit(tree);
  const distance = copysign(sqrt(bestSquared), along(bestNormal, bestX, bestY, bestZ));
  if (bestSquared > 1e-24) setDirection(bestX / distance, bestY / distance, bestZ / distance);
  else setDirection(load<f64>(bestNormal), load<f64>(bestNormal, 8), load<f64>(bestNormal, 16));
  return distance;
}
