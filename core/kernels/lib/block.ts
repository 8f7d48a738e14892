/** Paths in a block: `BLOCK_PATHS` of core/models/model.ts, which a kernel cannot import. */
export const PATHS: i32 = 256;
