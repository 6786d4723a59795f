/**
 * A failure that the user can mend. Its message is one line naming the file, the place and the
 * cause, and the fronts show it as it is, with no stack trace.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
