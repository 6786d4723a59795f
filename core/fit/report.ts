// What a fit found. Types only, so that the window can show it too.
import type { Material } from '../materials/material.ts';
import type { MaterialSpec } from '../materials/specs.ts';
import type { ParameterName } from './unknowns.ts';

export interface FittedParameter {
  readonly name: ParameterName;
  readonly from: number;
  readonly to: number;
  /** One standard deviation, in the parameter's own unit. */
  readonly deviation: number;
  /** False where the data rules out the old value, but does not pin the new one. */
  readonly isPrecise: boolean;
}

export interface FitReport {
  readonly material: Material;
  /** In mm, on the held-out sequences, or on the fitted ones where there are none. See `trimmedError`. */
  readonly before: number;
  readonly after: number;
  readonly isHeldOut: boolean;
  readonly fitted: readonly FittedParameter[];
  /** The observations do not determine these, so they are as they were. */
  readonly undetermined: readonly ParameterName[];
  /** These were not determined either, and kept their ratio to the warp's value. */
  readonly followed: readonly ParameterName[];
  /** Reasons to doubt the result. */
  readonly doubts: readonly string[];
  /** The scene's `material`, as it was and as it is now. */
  readonly edit: { readonly from: MaterialSpec; readonly to: MaterialSpec };
}
