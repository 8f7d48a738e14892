import type { IsoDate } from '../time/date.ts';
import type { MarketData } from './data.ts';
import { once } from './lazy.ts';
import type { VixMarket } from './market.ts';
import { fitLoneSmile } from './surface/fit.ts';
import type { Underlying } from './underlying.ts';

/** Each expiry is written on its own future, so no order in time binds the smiles. */
export function buildVixMarket(data: MarketData, { expiries, slices }: Underlying): VixMarket {
  const futures = new Map<IsoDate, number>();
  for (const { listing, carry } of expiries) if (carry) futures.set(listing.expiry, carry.forward);
  for (const [expiry, level] of Object.entries(data.vixFutures ?? {})) {
    if (expiry >= data.date) futures.set(expiry, level);
  }
  const smiles = new Map(slices.map((slice) => [slice.expiry, once(() => fitLoneSmile(slice))]));
  return {
    futures: new Map([...futures].sort(([a], [b]) => (a < b ? -1 : 1))),
    slices,
    smile: (expiry) => smiles.get(expiry)?.(),
  };
}
