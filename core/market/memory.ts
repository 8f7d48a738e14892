import { Latest } from './lazy.ts';
import { type Listed, sameQuotes } from './quotes/listing.ts';
import type { RateEstimate } from './quotes/parity.ts';
import { SurfaceMemory } from './surface/memory.ts';
import { type Cleaning, type Expiry, sameCleaning } from './underlying.ts';

/** What the last markets have in common with the next. It changes no digit, and spares most of a refit. */
export class MarketMemory {
  readonly rates = new Latest<Listed, RateEstimate | undefined>(sameQuotes);
  readonly expiries = new Latest<Cleaning, Expiry>(sameCleaning);
  readonly surface = new SurfaceMemory();
}
