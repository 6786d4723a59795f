// The number of each kind of energy term. Both the kernels and their wrapper import this file.
export const INERTIA = 0;
export const SPRINGS = 1;
export const MEMBRANE = 2;
export const HINGES = 3;
export const OBSTACLE = 4;
export const WIND = 5;
export const SEPARATIONS = 6;
export const TENSION_FIELD = 7;
export const PLATE = 8;
export const AIR = 9;
export const HINGE_VISCOSITY = 10;

/** The elements that a kernel of several passes takes at a time. Each has 88 bytes of scratch. */
export const BATCH = 64;
