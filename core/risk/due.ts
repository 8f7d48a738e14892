import type { Market } from '../market/market.ts';
import type { Contract } from '../products/contract.ts';
import { calendarOf } from '../products/timeline.ts';
import { fieldsOf, PRODUCTS, type Trade } from '../products/trade.ts';
import { addDays, type IsoDate } from '../time/date.ts';
import { yearsUntil } from '../time/moment.ts';

/** Something that the desk must do or check. */
export interface Due {
  readonly kind: 'fixing' | 'expiry' | 'exercise' | 'payment' | 'terms';
  readonly date: IsoDate;
  /** A few words, without the date. */
  readonly text: string;
}

/** Calendar days ahead in which an event is due. */
export const DUE_DAYS = 7;

const TAKES_START = new Set(PRODUCTS.filter((product) => fieldsOf(product).includes('start')));

export const startOf = (trade: Trade): IsoDate | undefined => ('start' in trade ? trade.start : undefined);

/** Such a trade begins on whichever day it is valued. */
export const lacksStart = (trade: Trade): boolean =>
  TAKES_START.has(trade.product) && startOf(trade) === undefined;

/** The dates on which a level fixes. Of a daily schedule, only the first is an event. */
function fixings(trade: Trade, { leg, resets, settled }: Contract, market: Market): Due[] {
  const dates = (resets ?? leg)?.dates ?? [];
  const isDaily = !resets && !('observation' in trade && trade.observation === 'weekly');
  const first = trade.product === 'forward-variance-option' ? [] : dates.slice(0, 1);
  const next = isDaily ? undefined : dates.slice(1, -1).find((date) => date >= market.date);
  const awaitsClose =
    dates.includes(market.date) &&
    yearsUntil(market, market.date) <= 0 &&
    market.closes()?.dates.at(-1) !== market.date &&
    !(settled && ('finalLevel' in trade || (settled.exerciseDate ?? market.date) < market.date));
  return [
    ...first.map((date): Due => ({ kind: 'fixing', date, text: 'First fixing' })),
    ...(next && !settled ? [{ kind: 'fixing', date: next, text: 'Fixing' } as const] : []),
    ...(awaitsClose ? [{ kind: 'fixing', date: market.date, text: 'Close not loaded' } as const] : []),
  ];
}

function ends(trade: Trade, { leg, settled }: Contract, expectedExercise: IsoDate | undefined): Due[] {
  if (settled?.exerciseDate) return [{ kind: 'exercise', date: settled.exerciseDate, text: 'Exercised' }];
  const events: Due[] = [];
  if (expectedExercise) events.push({ kind: 'exercise', date: expectedExercise, text: 'Exercise expected' });
  if (trade.product === 'forward-variance-option') {
    if (trade.exercised === false) return [];
    if (leg && trade.exercised === undefined)
      events.push({ kind: 'exercise', date: leg.dates[0], text: 'Exercise' });
  }
  if (trade.maturity === undefined) return events;
  const date = leg?.dates.at(-1) ?? calendarOf(trade).following(trade.maturity);
  return [
    ...events,
    { kind: 'expiry', date, text: trade.product.endsWith('swap') ? 'Last fixing' : 'Expiry' },
  ];
}

/** What is left to do on a trade that cannot be resolved. */
export function overdueOf(trade: Trade, market: Market): Due[] {
  const start = startOf(trade);
  if (
    trade.product === 'forward-variance-option' &&
    trade.exercised === undefined &&
    start &&
    start < market.date
  ) {
    return [{ kind: 'exercise', date: start, text: 'Exercise overdue' }];
  }
  const { maturity } = trade;
  return maturity && maturity < market.date
    ? [{ kind: 'expiry', date: maturity, text: 'Settlement overdue' }]
    : [];
}

/** The trade's events from the market's date to a week on, the earliest first. `market` is the trade's own. */
export function dueOf(trade: Trade, contract: Contract, market: Market, expectedExercise?: IsoDate): Due[] {
  const { date, paid } = contract.payment;
  if (paid) return [];
  const last = addDays(market.date, DUE_DAYS);
  const events: Due[] = [
    ...(lacksStart(trade) ? [{ kind: 'terms', date: market.date, text: 'No start date' } as const] : []),
    ...fixings(trade, contract, market),
    ...ends(trade, contract, expectedExercise),
    { kind: 'payment', date, text: 'Payment' },
  ];
  return events
    .filter((event) => event.date >= market.date && event.date <= last)
    .sort((a, b) => a.date.localeCompare(b.date));
}
