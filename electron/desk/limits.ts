export const MEGABYTE = 2 ** 20;
/** The most that one request, and so one drop of files, may hold. */
export const MAX_REQUEST_BYTES = 256 * MEGABYTE;
