import { type Curve, givenDiscount, pooledDiscount } from './curves.ts';
import type { Chain, MarketData } from './data.ts';
import type { Latest } from './lazy.ts';
import { expiryName, type Listed, type Listing } from './quotes/listing.ts';
import { parityPoints, parityRate, type RateEstimate } from './quotes/parity.ts';

export interface Rates {
  readonly discount: Curve;
  readonly warnings: readonly string[];
}

const GIVE_A_RATE = 'Load a rate curve, or give a rate in a market file or the marks.';
const DOUBTFUL_RATE_ERROR = 0.005;

/** The given rate, or else that in put-call parity on the first of the chains that has one. */
export function findRates(
  data: MarketData,
  chains: readonly Chain[],
  listingsOf: (chain: Chain) => readonly Listing[],
  estimated: Latest<Listed, RateEstimate | undefined>,
): Rates {
  const given = data.rate === undefined ? undefined : givenDiscount(data.rate, data);
  if (given !== undefined) return { discount: given, warnings: [] };
  for (const chain of chains.filter(({ quotedAs }) => quotedAs === 'prices')) {
    const american = chain.exercise === 'american';
    const estimates = listingsOf(chain).flatMap(
      (listing) =>
        estimated.of(`${chain.underlying} ${expiryName(listing)}`, { chain, listing }, () =>
          parityRate(parityPoints(listing), listing.years, american),
        ) ?? [],
    );
    if (estimates.length === 0) continue;
    const { discount, error } = pooledDiscount(estimates);
    const doubt = american
      ? 'early exercise biases it'
      : 'its quotes leave it uncertain by over half a percent';
    const warning = `The rate comes from put-call parity on ${chain.underlying}, and ${doubt}. ${GIVE_A_RATE}`;
    return { discount, warnings: american || error > DOUBTFUL_RATE_ERROR ? [warning] : [] };
  }
  const priced = chains.length > 0 || data.flatVol !== undefined;
  const warning = `The files give no interest rate, so values are not discounted. ${GIVE_A_RATE}`;
  return { discount: () => 1, warnings: priced ? [warning] : [] };
}
