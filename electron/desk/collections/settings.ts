import * as z from 'zod';
import { collection } from '../workspace/collection.ts';

const schema = z.object({
  theme: z.enum(['system', 'dark', 'light']),
  /** Printed on term sheets and reports. */
  firmName: z.string().max(200),
  /** The market and the calibration session that the numbers come from. */
  marketId: z.string().max(200).nullable(),
  sessionId: z.string().max(200).nullable(),
});
export type Settings = z.infer<typeof schema>;

export const settingsChange = schema.partial();
export const settings = collection({ name: 'settings', noun: 'settings', version: 1, schema });

/** What the screens remember by key: drafts, column layouts, the window's place. */
export const screenState = collection({
  name: 'state',
  noun: 'screen state',
  version: 1,
  schema: z.unknown(),
});
