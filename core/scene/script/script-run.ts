// What goes into the sandbox, and what comes out. Importing this does not load QuickJS.
import type { Vector3 } from '../../linalg/vector3.ts';

export const MAX_SCRIPT_LENGTH = 100_000;
export const SCRIPT_MEMORY_MIB = 64;
/** For one sequence, by the clock. It catches what the count of steps cannot see. */
export const SCRIPT_SECONDS = 10;
/** An offset in metres, then a rotation as its axis times its angle in degrees, then 1 if open. */
export const SCRIPT_POSE_SIZE = 7;

export interface ScriptRequest {
  readonly source: string;
  readonly grasps: readonly { readonly name: string; readonly rest: Vector3 }[];
  readonly center: Vector3;
  readonly size: number;
  readonly frames: number;
  readonly frameRate: number;
}

export interface ScriptFault {
  /** One line of text. */
  readonly message: string;
  /** From 1. */
  readonly line?: number;
}

export type ScriptResult =
  /** [frame, grasp, SCRIPT_POSE_SIZE] */
  | { readonly poses: Float64Array; readonly fault?: undefined }
  | { readonly poses?: undefined; readonly fault: ScriptFault };

export type ScriptRunner = (request: ScriptRequest) => ScriptResult;

export const OUT_OF_TIME: ScriptFault = {
  message: 'the script ran too long. Look for a loop that never ends',
};

export function describeFault({ message, line }: ScriptFault): string {
  return `${line === undefined ? '' : `line ${line}: `}${message.replace(/\.$/, '')}.`;
}
