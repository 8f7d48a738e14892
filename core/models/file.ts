import * as z from 'zod';
import { Refusal } from '../refusal.ts';
import { contKokholmFile } from './cont-kokholm/file.ts';
import { hestonFile } from './heston/parameters.ts';
import { jointFile } from './joint/file.ts';

/** What `voldesk calibrate` writes and `--model` reads: plain data, from which `buildModel` makes a model. */
export const modelFile = z.discriminatedUnion('model', [hestonFile, contKokholmFile, jointFile], {
  error: 'must be heston, cont-kokholm or joint',
});
export type ModelFile = z.infer<typeof modelFile>;

/** Checks parsed JSON; `source` names the file in a refusal. */
export function parseModelFile(json: unknown, source: string): ModelFile {
  const parsed = modelFile.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const field = path.join('.') || 'model';
  throw new Refusal(
    `${source} is not a usable model: ${field}: ${message}. Correct it, or write a new file with voldesk calibrate.`,
    field,
  );
}
