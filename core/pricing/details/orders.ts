import type { CleanQuote, Market, Slice } from '../../market/market.ts';
import type { OptionType } from '../../numerics/black.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import { DAYS_PER_YEAR, type Settlement } from '../../time/moment.ts';
import type { Hedge, HedgeOrder } from '../details.ts';
import { replicate, smileAt, totalVariance } from '../replication/static.ts';
import type { Holding, Portfolio } from './portfolio.ts';

export const OPTION_MULTIPLIER = 100;

/** Units of the index held in each of a slice's quotes. */
interface Position {
  readonly slice: Slice;
  readonly units: readonly number[];
}

/**
 * Each listed strike takes the weight under its tent, from its lower neighbour to its upper. The options then pay
 * the target exactly at every strike, and a straight line between.
 */
function unitsOf(
  { weight, range = [-Infinity, Infinity], straddles = 0 }: Holding,
  slice: Slice,
  forward: number,
): number[] {
  const strikes = slice.quotes.map(({ strike }) => strike / forward);
  const units = strikes.map(() => 0);
  for (let i = 1; i < strikes.length; i++) {
    const [low, high] = [strikes[i - 1], strikes[i]];
    const upperShare = (k: number): number => (Math.exp(k) - low) / (high - low);
    const [from, to] = [clamp(Math.log(low), ...range), clamp(Math.log(high), ...range)];
    const atMoney = low <= 1 && high > 1 ? 2 * straddles : 0;
    const whole = atMoney + (to > from ? integrate(weight, from, to, 1) : 0);
    const upper =
      atMoney * upperShare(0) + (to > from ? integrate((k) => weight(k) * upperShare(k), from, to, 1) : 0);
    units[i - 1] += (whole - upper) / forward;
    units[i] += upper / forward;
  }
  return units;
}

/** The listed expiry of a date; or the two around it, in the shares that give its variance. */
function expiriesFor(market: Market, years: number, settlement: Settlement): [Slice, number][] {
  const slices = market.slices().filter(({ quotes }) => quotes.length > 1);
  const sameDay = slices.filter((slice) => Math.abs(slice.years - years) < 0.5 / DAYS_PER_YEAR);
  const listed = sameDay.find((slice) => slice.settlement === settlement) ?? sameDay.at(0);
  if (listed) return [[listed, 1]];
  const early = slices.findLast((slice) => slice.years < years);
  const late = slices.find((slice) => slice.years > years);
  const variance = (slice: { years: number }): number => totalVariance(market, slice.years);
  const only = early && late ? undefined : (early ?? late);
  if (only) return [[only, variance({ years }) / variance(only)]];
  if (!early || !late) return [];
  const share = interpolate([variance(early), variance(late)], [0, 1], variance({ years }));
  return [
    [early, 1 - share],
    [late, share],
  ];
}

function positionsOf(holding: Holding, market: Market, settlement: Settlement): Position[] {
  return expiriesFor(market, holding.years, settlement).map(([slice, share]) => ({
    slice,
    units: unitsOf(holding, slice, slice.forward).map((units) => share * units),
  }));
}

/** A purchase pays the ask and a sale gets the bid. */
export function orderOf(
  underlying: string,
  slice: Slice,
  quote: CleanQuote,
  contracts: number,
  type: OptionType = quote.type,
): { order: HedgeOrder; midCost: number } {
  // The quotes are out of the money; parity gives the other type.
  const parity = type === quote.type ? 0 : (type === 'call' ? 1 : -1) * (slice.forward - quote.strike);
  const price = slice.discount * (parity + (contracts > 0 ? quote.ask : quote.bid));
  const mid = slice.discount * (parity + (quote.ask + quote.bid) / 2);
  const { expiry, settlement } = slice;
  const size = contracts * OPTION_MULTIPLIER;
  const order = {
    instrument: type,
    underlying,
    expiry,
    settlement,
    strike: quote.strike,
    contracts,
    price,
    cost: size * price,
  };
  return { order, midCost: size * mid };
}

export function hedgeFrom(
  lines: readonly { order: HedgeOrder; midCost: number }[],
  notes: readonly string[],
): Hedge {
  return {
    orders: lines.map(({ order }) => order),
    multiplier: OPTION_MULTIPLIER,
    cost: lines.reduce((sum, { order }) => sum + order.cost, 0),
    midCost: lines.reduce((sum, { midCost }) => sum + midCost, 0),
    notes,
  };
}

/** The orders that offset the portfolio. What rounding leaves at one strike goes on to the next. */
export function ordersFor(
  { holdings, notes }: Portfolio,
  market: Market,
  settlement: Settlement = 'PM',
): Hedge | undefined {
  const positions = holdings.flatMap((holding) => positionsOf(holding, market, settlement));
  if (positions.length === 0) return undefined;
  const lines = [...new Set(positions.map(({ slice }) => slice))].flatMap((slice) => {
    const held = positions.filter((position) => position.slice === slice);
    let owed = 0;
    return slice.quotes.flatMap((quote, i) => {
      owed -= held.reduce((sum, { units }) => sum + units[i], 0) / OPTION_MULTIPLIER;
      const contracts = Math.round(owed);
      owed -= contracts;
      return contracts === 0 ? [] : orderOf(market.underlying, slice, quote, contracts);
    });
  });
  const more = [
    'These orders offset the trade; reversed, they replicate it between the quoted strikes.',
    ...notes,
  ];
  if (positions.length > holdings.length) {
    more.push('No options expire on the date, so the expiries on either side share the hedge.');
  } else if (
    positions.some(({ slice }, i) => Math.abs(slice.years - holdings[i].years) >= 0.5 / DAYS_PER_YEAR)
  ) {
    more.push(
      'The date lies outside the listed expiries, so the nearest stands in, scaled to its variance. It must be rolled.',
    );
  }
  if (lines.length === 0) more.push('The trade is too small for one whole contract.');
  return hedgeFrom(lines, more);
}

/** Undiscounted: half the spread on every option of the portfolio. */
export function halfSpreadOf(
  { holdings }: Portfolio,
  market: Market,
  settlement: Settlement = 'PM',
): number | undefined {
  const halves = holdings.flatMap((holding) =>
    expiriesFor(market, holding.years, settlement).map(([slice, share]) => {
      const units = unitsOf(holding, slice, slice.forward);
      const quoted = slice.quotes.reduce(
        (sum, { bid, ask }, i) => sum + (Math.abs(units[i]) * (ask - bid)) / 2,
        0,
      );
      return share * (quoted + wingSpread(holding, slice, market));
    }),
  );
  return halves.length === 0 ? undefined : halves.reduce((sum, half) => sum + half, 0);
}

/** The options beyond the quotes are given the relative spread of the outermost quote on their side. */
function wingSpread(
  { weight, range = [-Infinity, Infinity] }: Holding,
  slice: Slice,
  market: Market,
): number {
  const [first, last] = [slice.quotes[0], slice.quotes[slice.quotes.length - 1]];
  const relative = ({ bid, ask }: CleanQuote): number => (ask - bid) / (ask + bid);
  const [low, high] = [first, last].map(({ strike }) => Math.log(strike / slice.forward));
  return replicate(smileAt(market, slice.years, slice.settlement), (k) => {
    const beyond = k < low ? relative(first) : k > high ? relative(last) : 0;
    return beyond > 0 && k >= range[0] && k <= range[1] ? beyond * Math.abs(weight(k)) : 0;
  });
}
