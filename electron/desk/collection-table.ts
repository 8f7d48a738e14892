import { markets } from './collections/markets.ts';
import { sessionMarkets, sessions } from './collections/sessions.ts';
import { trades } from './collections/trades.ts';
import type { Collection } from './workspace/collection.ts';

/** The user's work, which an exported workspace carries. Settings and recent files stay with the machine. */
export const collections: readonly Collection[] = [markets, sessionMarkets, sessions, trades];
