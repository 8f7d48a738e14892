import { buildMarket } from '../../market/build.ts';
import type { Closes } from '../../market/data.ts';
import type { Market } from '../../market/market.ts';

/** A market of closes alone, on the last of them, so that nothing but a close can settle a trade. */
export const settlingMarket = (underlying: string, closes: Closes): Market =>
  buildMarket({
    date: closes.dates[closes.dates.length - 1],
    underlying,
    chains: [],
    closes: { [underlying]: closes },
    sources: [],
    synthetic: false,
    warnings: [],
  });
