import type { z } from 'zod';

/** `get` and `upload` take their input in the query string, and `post` as a JSON body. */
export interface Route<Kind extends 'get' | 'post' | 'upload', Input extends z.ZodType, Reply> {
  readonly kind: Kind;
  readonly input: Input;
  /** Never set: it carries the reply's type. An ArrayBuffer travels as bytes, the rest as JSON. */
  readonly reply?: Reply;
}

export function route<Kind extends 'get' | 'post' | 'upload', Input extends z.ZodType>(
  kind: Kind,
  input: Input,
): { replies<Reply>(): Route<Kind, Input, Reply> } {
  return { replies: () => ({ kind, input }) };
}
