import * as z from 'zod';
import { calibrationSession } from '#core/calibration/session.ts';
import { collection } from '../workspace/collection.ts';
import { storedMarket } from './markets.ts';

export const sessions = collection({
  name: 'sessions',
  noun: 'calibration session',
  version: 1,
  schema: calibrationSession.extend({
    /** The market that it was run on, which may since have been edited or removed. */
    marketId: z.string().optional(),
    /** That market as it then stood: the id of one of the `sessionMarkets`. */
    snapshot: z.string(),
  }),
});

/** Named by the SHA-256 of their contents, so that the sessions of one market share one copy of its quotes. */
export const sessionMarkets = collection({
  name: 'session-markets',
  noun: "copy of a session's market",
  version: 1,
  schema: storedMarket,
});
