export { clearHalf, factorHalf, factorTrunk } from './block-cholesky';
export { solveHalfBackward, solveHalfForward, solveTrunk } from './block-cholesky';
export { deformationFrame } from './deformation';
export { adamRun, addToRow, combineRun, multiplyRun, squaredDistanceRun } from './elementwise';
export { siluBackwardRun, siluRun } from './elementwise';
export {
  addHessianHalf,
  confineToObstacle,
  evaluateEnergyHalf,
  evaluateEnergyOfFrame,
} from './energy';
export { beginStep } from './energy';
export { convolveFrame, convolveFrameBackward } from './graph-convolution';
export { inverseAcapFrame, inverseAcapFrameBackward, inverseAcapScratchSize } from './inverse-acap';
export { matMulBlock, matMulScratchSize, multiplyRow } from './matmul';
export { addScaled64, dot64 } from './vectors64';
export { restoreLengths } from './edge-projection';
export { packLayers, unrollBlock, unrollScratchSize } from './unroll';
export { placeFrame, placeFrameBackward } from './placement';
export { multiplyQuantised } from './quantised';
export { findProximities, refitTree, tracePaths } from './box-tree';
