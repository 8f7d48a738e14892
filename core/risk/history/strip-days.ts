/** Which swaps a run of dated markets can hedge to the end, and each day's close and options. */
import { counted } from '../../figures.ts';
import { buildMarket } from '../../market/build.ts';
import { type Chain, chainOf, type Closes, type MarketData } from '../../market/data.ts';
import type { Slice, Smile } from '../../market/market.ts';
import { Refusal, unlessRefused } from '../../refusal.ts';
import { type CalendarName, calendars } from '../../time/calendar.ts';
import type { IsoDate } from '../../time/date.ts';
import { yearsUntil } from '../../time/moment.ts';
import { refuseMissing } from '../../products/timeline.ts';
import type { StripSettings } from './settings.ts';
import { type HedgeableSwap, hedgeableSwaps, listingOf } from './strip-swaps.ts';

export type ChosenSwap = Omit<HedgeableSwap, 'starts'> & {
  readonly start: IsoDate;
  readonly calendar: CalendarName;
};

export function chooseSwap(snapshots: readonly MarketData[], settings: StripSettings): ChosenSwap {
  const underlying = settings.underlying?.toUpperCase() ?? snapshots[0]?.underlying;
  const all = hedgeableSwaps(snapshots.map(listingOf)).filter((swap) => swap.underlying === underlying);
  if (all.length === 0) {
    throw new Refusal(
      `No ${underlying} expiry is followed to its end. Load a chain of many days, or one chain and the closes up to an expiry.`,
    );
  }
  const { start, maturity, settlement, calendar = 'XNYS' } = settings;
  const fitting = all.filter(
    (swap) =>
      swap.maturity === (maturity ?? swap.maturity) &&
      swap.settlement === (settlement ?? swap.settlement) &&
      (start === undefined || swap.starts.includes(start)),
  );
  const chosen = fitting.at(-1);
  if (chosen) {
    const { starts, ...swap } = chosen;
    return { ...swap, start: start ?? starts[0], calendar };
  }
  const offered = all.slice(-6).map((swap) => `${swap.maturity} ${swap.settlement} (from ${swap.starts[0]})`);
  throw new Refusal(
    `No ${underlying} options${start ? ` quoted on ${start}` : ''} are followed to ${maturity ?? 'their expiry'}. The latest that can be hedged end on ${offered.join(', ')}.`,
    'maturity',
  );
}

/** A chain's own level stands in where no file of closes has the day. */
export function fixingsOf(
  snapshots: readonly MarketData[],
  { underlying, start, maturity, calendar }: ChosenSwap,
  warnings: string[],
): Closes {
  const closed = new Map<IsoDate, number>();
  for (const { closes } of snapshots) {
    const { dates, levels } = Object.hasOwn(closes, underlying)
      ? closes[underlying]
      : { dates: [], levels: [] };
    for (let i = dates.length - 1; i >= 0 && dates[i] >= start; i--) closed.set(dates[i], levels[i]);
  }
  const spots = new Map<IsoDate, number | undefined>();
  for (const data of snapshots) spots.set(data.date, chainOf(data, underlying)?.spot ?? spots.get(data.date));
  const dates = calendars[calendar].openDays(start, maturity);
  if (dates[0] !== start || dates.at(-1) !== maturity) {
    throw new Refusal(
      `The ${calendar} calendar is shut on ${dates[0] === start ? maturity : start}. Choose another day or calendar.`,
      'calendar',
    );
  }
  const levels = dates.map((date) => closed.get(date) ?? spots.get(date) ?? NaN);
  refuseMissing(dates, levels, underlying);
  const standIns = dates.filter((date) => !closed.has(date)).length;
  if (standIns > 0) {
    warnings.push(
      `The level in the chain stands in for the close on ${counted(standIns, 'day')}. Add ${underlying} closes to fix on the official ones.`,
    );
  }
  return { dates, levels };
}

export interface QuotedDay {
  readonly slice: Slice;
  readonly smile: Smile;
  /** The total variance of a strip with every strike. */
  readonly logContract: number;
  readonly isIntraday: boolean;
  readonly isAmerican: boolean;
}

/** Fits the swap's own expiry and no other. Undefined where the day has no usable quotes of it. */
export function quotedDay(data: MarketData | undefined, swap: ChosenSwap): QuotedDay | undefined {
  const chain = data && chainOf(data, swap.underlying);
  if (!chain) return undefined;
  const quotes = chain.quotes.filter(
    ({ expiry, settlement }) => expiry === swap.maturity && settlement === swap.settlement,
  );
  const chains = [{ ...chain, quotes } as Chain];
  const market = buildMarket({
    ...data,
    chains,
    flatVol: undefined,
  }).of(swap.underlying);
  return unlessRefused(() => {
    const [surface, slice] = [market.surface(), market.slices()[0]];
    return {
      slice,
      smile: surface.smile(slice.years, slice.settlement),
      logContract: surface.strip(slice.years, slice.settlement),
      isIntraday: yearsUntil(data, data.date) > 0,
      isAmerican: chain.exercise === 'american',
    };
  });
}
