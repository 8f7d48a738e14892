import { z } from 'zod';
import { modelFile } from '#core/models/file.ts';
import { isoDate } from '#core/time/date.ts';
import { collection } from '../workspace/collection.ts';

export const sessions = collection({
  name: 'sessions',
  noun: 'calibration session',
  version: 1,
  schema: z.object({
    name: z.string().min(1).max(200),
    date: isoDate,
    underlying: z.string(),
    file: modelFile,
  }),
});
