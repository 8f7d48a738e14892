import type { CleanQuote, Slice, Smile } from '../../market/market.ts';
import type { Family } from '../../models/joint/file.ts';
import { layoutOf } from '../../models/joint/layout.ts';
import { outOfTheMoneyDelta } from '../../numerics/black.ts';
import { clamp } from '../../numerics/search.ts';
import { toPoints } from '../../units.ts';
import type { SelectedSlice } from '../quotes.ts';

// The weights meet a price at the cost ½ (miss / tolerance)² against their entropy. That entropy is
// a fraction of one, so the miss is a small fraction of the tolerance.

const STRIKES = { index: 20, vix: 14 };
const SPREADS_OF_TOLERANCE = 2;
/** A target stays this near the mid, in spreads, so that noise at the next strike does not cross a quote. */
const NEAR_MID = 0.25;
/** Quoted strikes beyond the selection, by their share of its last delta. They keep weight out of the tails. */
const WING_DELTAS = [0.5, 0.2];
/** Over the forward: for a quote with no spread, and for the forward itself. */
const LEAST_SPREAD = 2e-5;
const FORWARD_TOLERANCE = { index: 5e-5, vix: 2e-3 };

const deltaOf = ({ strike, bidVol, askVol }: CleanQuote, { forward, years }: Slice): number =>
  outOfTheMoneyDelta(Math.log(strike / forward), ((bidVol + askVol) / 2) * Math.sqrt(years));

const nearest = <T>(items: readonly T[], distance: (item: T) => number): T =>
  items.reduce((best, item) => (distance(item) < distance(best) ? item : best));

/** Both ends, and between them even steps in standard deviations, which lie closer where the smile is low. */
function spaced(slice: SelectedSlice, count: number): CleanQuote[] {
  const deviations = slice.quotes.map(({ k, midVol }) => k / midVol);
  const [first, last] = [deviations[0], deviations[deviations.length - 1]];
  if (slice.quotes.length <= count) return [...slice.quotes];
  return Array.from({ length: count }, (_, i) => {
    const wanted = first + (i * (last - first)) / (count - 1);
    return slice.quotes[nearest([...deviations.keys()], (j) => Math.abs(deviations[j] - wanted))];
  });
}

function wings(slice: SelectedSlice, listed: readonly CleanQuote[]): CleanQuote[] {
  const [lowest, highest] = [slice.quotes[0], slice.quotes[slice.quotes.length - 1]];
  const side = (edge: CleanQuote, beyond: readonly CleanQuote[]): CleanQuote[] =>
    beyond.length === 0
      ? []
      : WING_DELTAS.map((share) =>
          nearest(beyond, (quote) => Math.abs(deltaOf(quote, slice) - share * deltaOf(edge, slice))),
        );
  return [
    ...side(
      lowest,
      listed.filter(({ strike }) => strike < lowest.strike),
    ),
    ...side(
      highest,
      listed.filter(({ strike }) => strike > highest.strike),
    ),
  ];
}

/**
 * The forward and some options of an expiry, at the prices of its smile, which is free of arbitrage.
 * The wings come from `listed`.
 */
export function optionFamily(
  kind: 'index' | 'vix',
  slice: SelectedSlice,
  listed: readonly CleanQuote[],
  smile: Smile,
): Family {
  const { forward } = slice;
  const byStrike = new Map(
    [...spaced(slice, STRIKES[kind]), ...wings(slice, listed)].map((quote) => [quote.strike, quote]),
  );
  const quotes = [...byStrike.values()].sort((a, b) => a.strike - b.strike);
  const spreadOf = ({ bid, ask }: CleanQuote): number => Math.max((ask - bid) / forward, LEAST_SPREAD);
  const targetOf = (quote: CleanQuote): number => {
    const mid = (quote.bid + quote.ask) / 2 / forward;
    const room = NEAR_MID * spreadOf(quote);
    return clamp(smile.outOfTheMoney(Math.log(quote.strike / forward)), mid - room, mid + room);
  };
  return {
    kind,
    date: slice.expiry,
    forward,
    knots: quotes.map(({ strike }) => strike / forward),
    targets: [0, ...quotes.map(targetOf)],
    tolerances: [FORWARD_TOLERANCE[kind], ...quotes.map((quote) => SPREADS_OF_TOLERANCE * spreadOf(quote))],
    multipliers: [0, ...quotes.map(() => 0)],
  };
}

/** From the misses of all constraints, the root mean square miss of the selected index options, in volatility points. */
export function indexVolError(
  families: readonly Family[],
  slices: readonly SelectedSlice[],
): (misses: Float64Array) => number {
  const { places } = layoutOf(families);
  const options = slices.flatMap(({ expiry, forward, quotes }) => {
    const family = families.findIndex(({ kind, date }) => kind === 'index' && date === expiry);
    return quotes
      .map(({ strike, vega }) => ({
        knot: families[family].knots.indexOf(strike / forward),
        vega: vega / forward,
      }))
      .filter(({ knot }) => knot >= 0)
      .map(({ knot, vega }) => ({ at: places[family].firstConstraint + 1 + knot, vega }));
  });
  return (misses) =>
    toPoints(
      Math.sqrt(options.reduce((sum, { at, vega }) => sum + (misses[at] / vega) ** 2, 0) / options.length),
    );
}
