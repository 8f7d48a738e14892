import type { CleanQuote, Market, Slice } from '../market/market.ts';
import { outOfTheMoneyDelta } from '../numerics/black.ts';
import { normalDensity } from '../numerics/normal.ts';
import { Refusal } from '../refusal.ts';
import { daysBetween, type IsoDate } from '../time/date.ts';
import { isMonthlyExpiry, isMonthlyVixExpiry } from '../time/expiries.ts';
import type { CalibrationSettings, Selection, Weighting } from './settings.ts';

export interface SelectedQuote extends CleanQuote {
  /** ln(strike / forward). */
  readonly k: number;
  /** The undiscounted mid price, in points. */
  readonly mid: number;
  readonly midVol: number;
  /** The objective is the sum of (weight × (model price − mid))². */
  readonly weight: number;
  /** Points of price per unit of decimal volatility, at the mid. */
  readonly vega: number;
}

export interface SelectedSlice extends Slice {
  readonly quotes: readonly SelectedQuote[];
}

/** The quotes that a model is fitted to and scored on, by rising expiry, one slice a date. */
export interface SelectedQuotes {
  readonly index: readonly SelectedSlice[];
  /** Empty where the market has no VIX options. */
  readonly vix: readonly SelectedSlice[];
  readonly warnings: readonly string[];
}

/** With fewer, an expiry says nothing of the smile's shape. */
const MIN_QUOTES = 3;
/** A locked or mid-only quote would otherwise take all the weight. In decimal volatility. */
const MIN_VOL_SPREAD = 5e-4;
const MIN_VEGA = 1e-6;

function weigh(quote: CleanQuote, slice: Slice, weighting: Weighting): SelectedQuote {
  const k = Math.log(quote.strike / slice.forward);
  const midVol = (quote.bidVol + quote.askVol) / 2;
  const deviation = midVol * Math.sqrt(slice.years);
  const vega =
    slice.forward * Math.max(Math.sqrt(slice.years) * normalDensity(deviation / 2 - k / deviation), MIN_VEGA);
  const spread = Math.max(quote.ask - quote.bid, MIN_VOL_SPREAD * vega);
  const weight = { spread: 1 / Math.sqrt(spread), volatility: 1 / vega, price: 1 }[weighting];
  return { ...quote, k, mid: (quote.bid + quote.ask) / 2, midVol, weight, vega };
}

/** Where AM and PM options share a date, the better quoted one stands for it. */
function usable(slices: readonly Slice[], minDelta: number, weighting: Weighting): SelectedSlice[] {
  const byDate = new Map<IsoDate, SelectedSlice>();
  for (const slice of slices) {
    const quotes = slice.quotes
      .map((quote) => weigh(quote, slice, weighting))
      .filter(({ k, midVol }) => outOfTheMoneyDelta(k, midVol * Math.sqrt(slice.years)) >= minDelta);
    const rival = byDate.get(slice.expiry)?.quotes.length ?? MIN_QUOTES - 1;
    if (quotes.length > rival) byDate.set(slice.expiry, { ...slice, quotes });
  }
  return [...byDate.values()].sort((a, b) => a.years - b.years);
}

interface Listing {
  readonly name: string;
  readonly field: 'index' | 'vix';
  readonly slices: readonly Slice[];
  readonly isMonthly: (date: IsoDate) => boolean;
}

function choose(
  listing: Listing,
  today: IsoDate,
  selection: Selection,
  weighting: Weighting,
  warnings: string[],
): SelectedSlice[] {
  const { expiries, minDays, maxDays, minDelta } = selection;
  const live = listing.slices.filter(({ expiry }) => expiry > today);
  const among = (wanted: (date: IsoDate) => boolean): SelectedSlice[] =>
    usable(
      live.filter(({ expiry }) => wanted(expiry)),
      minDelta,
      weighting,
    );
  if (Array.isArray(expiries)) {
    const listed = among((date) => expiries.includes(date));
    const missing = expiries.filter((date) => !listed.some(({ expiry }) => expiry === date));
    if (missing.length === 0) return listed;
    throw new Refusal(
      `The ${listing.name} options have fewer than ${MIN_QUOTES} usable quotes on ${missing.join(', ')}. Choose other expiries, or lower the least delta.`,
      `${listing.field}.expiries`,
    );
  }

  const inRange = (date: IsoDate): boolean =>
    daysBetween(today, date) >= minDays && daysBetween(today, date) <= maxDays;
  const asked = among((date) => inRange(date) && (expiries === 'all' || listing.isMonthly(date)));
  if (asked.length > 0) return asked;
  const anyKind = among(inRange);
  const instead = anyKind.length > 0 ? anyKind : among(() => true);
  if (instead.length > 0) {
    const kind = expiries === 'monthly' ? 'monthly ' : '';
    const taken = anyKind.length > 0 ? 'every expiry in that range' : 'every quoted expiry';
    warnings.push(
      `The ${listing.name} options have no ${kind}expiry ${minDays} to ${maxDays} days away, so ${taken} is used.`,
    );
  }
  return instead;
}

/** The slices, or none where the market cannot give them. */
function vixSlices(market: Market): readonly Slice[] {
  try {
    return market.vix().slices;
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

export function selectQuotes(market: Market, settings: CalibrationSettings): SelectedQuotes {
  const weighting = settings.weights ?? (settings.model === 'heston' ? 'volatility' : 'spread');
  const warnings: string[] = [];
  const from = (listing: Listing): SelectedSlice[] =>
    choose(listing, market.date, settings[listing.field], weighting, warnings);
  const index = from({
    name: market.underlying,
    field: 'index',
    slices: market.slices(),
    isMonthly: isMonthlyExpiry,
  });
  if (index.length === 0)
    throw new Refusal(
      `No ${market.underlying} expiry has ${MIN_QUOTES} two-sided quotes to calibrate to. Load an option chain with bids and asks, or widen the selection.`,
      'index',
    );
  const vix = from({ name: 'VIX', field: 'vix', slices: vixSlices(market), isMonthly: isMonthlyVixExpiry });
  return { index, vix, warnings };
}
