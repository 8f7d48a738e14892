import { countAtOrBelow } from '../../numerics/search.ts';
import type { CleanQuote, Slice } from '../market.ts';
import type { QuoteArbitrage } from '../views.ts';
import { FORWARD_ERROR } from './clean.ts';
import { expiryName } from './listing.ts';

/** On a unit forward. Less than this is the rounding of a quote. */
const LEAST_PROFIT = 1e-6;
const MOST_OF_A_KIND = 3;
const LATER_EXPIRIES = 3;

/** A quote as a call on a unit forward. */
interface Call {
  readonly quote: CleanQuote;
  readonly x: number;
  readonly bid: number;
  readonly ask: number;
}

interface Trade {
  readonly sold: Call;
  readonly bought: readonly Call[];
  readonly profit: number;
}

function asCalls({ quotes, forward }: Slice): Call[] {
  return quotes.map((quote) => {
    const x = quote.strike / forward;
    const parity = Math.max(1 - x, 0);
    return { quote, x, bid: quote.bid / forward + parity, ask: quote.ask / forward + parity };
  });
}

const askBetween = (left: Call, right: Call, x: number): number =>
  left.ask + ((right.ask - left.ask) * (x - left.x)) / (right.x - left.x);

/** The lower convex hull of the asks: the cheapest pair of options that covers each strike. */
function cheapestCover(calls: readonly Call[]): (offered: readonly Call[]) => Trade[] {
  const hull: Call[] = [];
  for (const call of calls) {
    for (let n = hull.length; n >= 2 && hull[n - 1].ask >= askBetween(hull[n - 2], call, hull[n - 1].x); n--)
      hull.pop();
    hull.push(call);
  }
  const xs = hull.map(({ x }) => x);
  return (offered) => {
    const trades: Trade[] = [];
    for (const sold of offered) {
      const next = countAtOrBelow(xs, sold.x);
      if (next === 0 || next === hull.length) continue;
      const profit = sold.bid - askBetween(hull[next - 1], hull[next], sold.x);
      if (profit > 0) trades.push({ sold, bought: [hull[next - 1], hull[next]], profit });
    }
    return trades;
  };
}

/** An option bid above the ask of one nearer the money. `outwards` starts at the money. */
function verticals(outwards: readonly Call[], forward: number): Trade[] {
  let cheapest = outwards[0];
  const trades: Trade[] = [];
  for (const sold of outwards) {
    if (sold.quote.ask < cheapest.quote.ask) cheapest = sold;
    const profit = (sold.quote.bid - cheapest.quote.ask) / forward;
    if (profit > 0) trades.push({ sold, bought: [cheapest], profit });
  }
  return trades;
}

/** The most profitable trades that share no option: one wrong quote is reported once. */
function distinct(trades: readonly Trade[], taken: Set<Call>, doubt: (trade: Trade) => number): Trade[] {
  const kept: Trade[] = [];
  const profitable = trades.filter((trade) => trade.profit > LEAST_PROFIT && trade.profit > doubt(trade));
  for (const trade of profitable.sort((a, b) => b.profit - a.profit)) {
    const legs = [trade.sold, ...trade.bought];
    if (kept.length === MOST_OF_A_KIND || legs.some((leg) => taken.has(leg))) continue;
    for (const leg of legs) taken.add(leg);
    kept.push(trade);
  }
  return kept;
}

/** A trade across the money or across expiries rests on the forward, which is an estimate. */
const acrossTheMoney = ({ sold, bought }: Trade): number =>
  bought.some(({ quote }) => quote.type !== sold.quote.type) ? FORWARD_ERROR / 2 : 0;
const acrossExpiries = ({ sold }: Trade): number => Math.min(FORWARD_ERROR, 0.02 * sold.bid);

/** Riskless profits at the bids and asks, the largest first. `ordered` says that calendar spreads count. */
export function findArbitrage(
  underlying: string,
  slices: readonly Slice[],
  ordered: boolean,
): QuoteArbitrage[] {
  const calls = slices.map(asCalls);
  const covers = calls.map(cheapestCover);
  const taken = new Set<Call>();
  const report = (
    slice: Slice,
    kind: QuoteArbitrage['kind'],
    trade: Trade,
    later?: Slice,
  ): QuoteArbitrage => {
    const [sold, ...bought] = [trade.sold, ...trade.bought].map(({ quote }) => quote.strike);
    const profit = trade.profit * slice.forward * slice.discount;
    const cover = `${bought.join(' and ')}${later ? ` of ${expiryName(later)}` : ''}`;
    return {
      underlying,
      expiry: slice.expiry,
      settlement: slice.settlement,
      kind,
      strikes: [...new Set([sold, ...bought])].sort((a, b) => a - b),
      profit,
      message: `The ${underlying} quotes of ${expiryName(slice)} hold a ${kind} arbitrage: selling strike ${sold} and buying ${cover} earns ${Number(profit.toPrecision(2))} without risk.`,
    };
  };
  const withinExpiries = slices.flatMap((slice, i) => {
    const ofType = (type: string): Call[] => calls[i].filter(({ quote }) => quote.type === type);
    const spreads = [ofType('put').reverse(), ofType('call')].flatMap((side) =>
      verticals(side, slice.forward),
    );
    return [
      ...distinct(spreads, taken, () => 0).map((trade) => report(slice, 'vertical', trade)),
      ...distinct(covers[i](calls[i]), taken, acrossTheMoney).map((trade) =>
        report(slice, 'butterfly', trade),
      ),
    ];
  });
  const calendars = slices.flatMap((slice, i) => {
    for (let j = i + 1; ordered && j < Math.min(i + 1 + LATER_EXPIRIES, slices.length); j++) {
      const found = distinct(covers[j](calls[i]), taken, acrossExpiries);
      if (found.length > 0) return found.map((trade) => report(slice, 'calendar', trade, slices[j]));
    }
    return [];
  });
  return [...withinExpiries, ...calendars].sort((a, b) => b.profit - a.profit);
}
