import type { Workspace } from './workspace.ts';

export function dot(workspace: Workspace, a: Float64Array, b: Float64Array): number {
  return workspace.kernels.dot64(workspace.address(a), workspace.address(b, a.length), a.length);
}

/** out = a + scale · b */
export function addScaled(
  workspace: Workspace,
  a: Float64Array,
  scale: number,
  b: Float64Array,
  out: Float64Array = a,
): void {
  workspace.kernels.addScaled64(
    workspace.address(a),
    scale,
    workspace.address(b, a.length),
    workspace.address(out, a.length),
    a.length,
  );
}
