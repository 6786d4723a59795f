// The shape of the shell membrane's stress–strain curve. Both the kernels and their callers import this.

/** The strain over which stiffness rises to its full value, as yarns straighten. */
export const TOE_STRAIN = 0.02;
/** The compression at which the soft modulus has doubled. */
export const COMPRESSION_KNEE = 0.05;
