// The signed distance from a point to an obstacle, in the obstacle's own frame.
import { meshDistance } from './surface-mesh';
import { setDirection } from './direction';

/** All f64, so that it can lie among a term's parameters. */
@unmanaged
export class Surface {
  /** A box with these half sizes, grown by `radius`: also a sphere, a capsule or a floor. */
  halfX: f64;
  halfY: f64;
  halfZ: f64;
  radius: f64;
  /** If not 0, the address of a tree of triangles, to which the box is only a bound. */
  mesh: f64;
}

// @inline
function boxDistance(surface: Surface, x: f64, y: f64, z: f64): f64 {
  const overX = abs(x) - surface.halfX;
  const overY = abs(y) - surface.halfY;
  const overZ = abs(z) - surface.halfZ;
  // On a floor or a table, nearly every point is nearest to the top.
  if (overX < 0 && overY < 0 && overZ >= overX && overZ >= overY) {
    setDirection(0, 0, z < 0 ? -1 : 1);
    return overZ - surface.radius;
  }
  return distanceBeside(surface, x, y, z);
}

function distanceBeside(surface: Surface, x: f64, y: f64, z: f64): f64 {
  const overX = abs(x) - surface.halfX;
  const overY = abs(y) - surface.halfY;
  const overZ = abs(z) - surface.halfZ;
  if (overX > 0 || overY > 0 || overZ > 0) {
    const outX = copysign(overX > 0 ? overX : 0, x);
    const outY = copysign(overY > 0 ? overY : 0, y);
    const outZ = copysign(overZ > 0 ? overZ : 0, z);
    const distance = sqrt(outX * outX + outY * outY + outZ * outZ);
    setDirection(outX / distance, outY / distance, outZ / distance);
    return distance - surface.radius;
  }
  const most = max(overX, max(overY, overZ));
  if (most === overZ) setDirection(0, 0, copysign(1.0, z));
  else if (most === overY) setDirection(0, copysign(1.0, y), 0);
  else setDirection(copysign(1.0, x), 0, 0);
  return most - surface.radius;
}

/**
 * Negative inside. Leaves the outward normal in direction.ts. Beyond `reach` it may return any
 * lower bound that is also beyond it.
 */
// @inline
export function surfaceDistance(surface: Surface, x: f64, y: f64, z: f64, reach: f64): f64 {
  const bound = boxDistance(surface, x, y, z);
  return surface.mesh === 0 || bound > reach ? bound : meshDistance(<usize>surface.mesh, x, y, z);
}
