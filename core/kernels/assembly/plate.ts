// Plate bending as ½ · θᵀ C⁻¹ θ, for the hinges' changes of angle θ and a compliance matrix C that
// couples the hinges of each triangle. See materials/models/plate-bending.ts.
//
// An element is a hinge, as in hinges.ts. The parameters are a scale on the whole energy, the address
// of C's Cholesky factor, and then a Hinge for each element. The factor is a stream of rows, laid out
// as in linalg/incomplete-cholesky.ts.
import { applyMoment, measureAngles, measureHinges, SLOPES, Slopes } from './hinge-slopes';
import { addHingeBlocks } from './hinges';
import { Term } from './term';

@unmanaged
class Hinge {
  /** What the preconditioner takes in place of C⁻¹. */
  stiffness: f64;
  restCosine: f64;
  restSine: f64;
  /** θ is the angle from this one, plus `offset`. It cannot then jump by 2π within a step. */
  cosine: f64;
  sine: f64;
  offset: f64;
}

const HEADER: usize = 16;

// @inline
function hingeAt(term: Term, index: i32): Hinge {
  return changetype<Hinge>(term.parameters + HEADER + index * offsetof<Hinge>());
}

/** The scratch holds an f64 for each hinge, and then its Slopes. */
// @inline
function slopesAt(term: Term, scratch: usize, index: i32): usize {
  return scratch + 8 * term.count + index * SLOPES;
}

/** Fills the scratch for the shape `x`. The angles count from the cosine at this offset in a Hinge. */
function measure(term: Term, x: usize, reference: usize, scratch: usize): void {
  const slopes = slopesAt(term, scratch, 0);
  measureHinges(term.vertices, term.count, x, slopes, SLOPES);
  measureAngles(
    slopes,
    term.count,
    term.parameters + HEADER + reference,
    offsetof<Hinge>(),
    scratch,
  );
}

/** The hinges are coupled, so this always sums them all. */
export function plateEnergy(term: Term, x: usize, gradient: usize, scratch: usize): f64 {
  measure(term, x, offsetof<Hinge>('cosine'), scratch);
  let sum: f64 = 0;
  let row = <usize>load<f64>(term.parameters, 8);
  for (let index = 0; index < term.count; index++) {
    let value = load<f64>(scratch + 8 * index) + hingeAt(term, index).offset;
    const end = row + 4 + 8 * load<i32>(row);
    for (row += 4; row < end; row += 8)
      value -= <f64>load<f32>(row, 4) * load<f64>(scratch + 8 * load<i32>(row));
    value *= load<f32>(row);
    row += 8;
    store<f64>(scratch + 8 * index, value);
    sum += value * value;
  }

  const scale = load<f64>(term.parameters);
  for (let index = term.count - 1; index >= 0; index--) {
    const end = row - 8;
    const solved = load<f64>(scratch + 8 * index) * load<f32>(end);
    row = end - 8 * load<i32>(end, 4) - 4;
    for (let entry = row + 4; entry < end; entry += 8) {
      const other = scratch + 8 * load<i32>(entry);
      store<f64>(other, load<f64>(other) - solved * load<f32>(entry, 4));
    }

    applyMoment(
      term.vertices + 16 * index,
      slopesAt(term, scratch, index),
      scale * solved,
      gradient,
    );
  }
  return 0.5 * scale * sum;
}

/**
 * Starts a step from the shape `oneBack`. A viscous energy in θ − θ̂ has the same matrix as the
 * elastic one, so their sum is one energy with another scale and offset. θ̂ is the angle at
 * `oneBack`, plus `lag` times its change since `twoBack`.
 */
export function rememberAngles(
  term: Term,
  twoBack: usize,
  oneBack: usize,
  lag: f64,
  viscosity: f64,
  scratch: usize,
): void {
  store<f64>(term.parameters, 1 + viscosity);
  measure(term, oneBack, offsetof<Hinge>('restCosine'), scratch);
  for (let index = 0; index < term.count; index++) {
    const hinge = hingeAt(term, index);
    const slopes = changetype<Slopes>(slopesAt(term, scratch, index));
    hinge.cosine = slopes.cosine;
    hinge.sine = slopes.sine;
    hinge.offset = load<f64>(scratch + 8 * index) / (1 + viscosity);
  }
  if (lag * viscosity === 0) return;
  measure(term, twoBack, offsetof<Hinge>('cosine'), scratch);
  for (let index = 0; index < term.count; index++) {
    const back = load<f64>(scratch + 8 * index);
    hingeAt(term, index).offset += (lag * viscosity * back) / (1 + viscosity);
  }
}

export function plateHessian(term: Term, blocks: usize, x: usize, scratch: usize): void {
  const scale = load<f64>(term.parameters);
  for (let index = 0; index < term.count; index++, blocks += 64) {
    const stiffness = <f32>(scale * hingeAt(term, index).stiffness);
    addHingeBlocks(term.vertices + 16 * index, stiffness, blocks, x, scratch);
  }
}
