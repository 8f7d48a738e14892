import * as z from 'zod';

/** Files travel as bytes in both directions: no request names a path. */
export const namedBytes = z.object({
  name: z.string().min(1).max(1000),
  bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'must be the bytes of a file'),
});
export type NamedBytes = z.infer<typeof namedBytes>;
