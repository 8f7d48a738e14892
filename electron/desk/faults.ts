import type * as z from 'zod';

/** The first thing wrong with a value, as `path: reason`. */
export function firstFault(error: z.ZodError): { field: string; text: string } {
  const [issue] = error.issues;
  const field = issue.path.map(String).join('.');
  return { field, text: field ? `${field}: ${issue.message}` : issue.message };
}

const REASONS: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'the disk quota is used up. Free some space and try again',
  EFBIG: 'the disk takes no file of that size. Free some space and try again',
  EROFS: 'the folder is read-only. Make it writable and try again',
  EACCES: 'permission is denied. Check the permissions of the file and its folder',
  EPERM: 'permission is denied. Check the permissions of the file and its folder',
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EEXIST: 'a file stands where a folder should be. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EBUSY: 'another program holds it. Close it there and try again',
};

export const errorCode = (error: unknown): string | undefined => (error as { code?: string } | null)?.code;

/** Why the file system said no, and the remedy. */
export const diskReason = (error: unknown): string =>
  REASONS[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
