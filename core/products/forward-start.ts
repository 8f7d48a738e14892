import * as z from 'zod';
import { Refusal } from '../refusal.ts';
import { addMonths, type IsoDate } from '../time/date.ts';
import { yearsUntil } from '../time/moment.ts';
import { type Contract, type Path, type Resets, settle } from './contract.ts';
import { amount, checkDates, commonTerms, date, level, signOf } from './terms.ts';
import {
  calendarOf,
  checkSpan,
  countFixed,
  findLevels,
  paymentAfter,
  refuseMissing,
  type Timeline,
  warnOfProvisionalClose,
} from './timeline.ts';

const periodTerms = {
  ...commonTerms,
  start: date.optional(),
  maturity: date,
  initialLevel: level.optional(),
  finalLevel: level.optional(),
};

export const forwardStartStraddle = z
  .strictObject({ product: z.literal('forward-start-straddle'), ...periodTerms, quantity: amount.optional() })
  .superRefine(checkDates);
export type ForwardStartStraddle = z.infer<typeof forwardStartStraddle>;

export const reverseCliquet = z
  .strictObject({
    product: z.literal('reverse-cliquet'),
    ...periodTerms,
    notional: amount,
    /** A decimal: 0.3 is 30%. */
    coupon: z.number().min(0).max(100),
    resets: z.union([z.enum(['monthly', 'quarterly']), z.array(date).max(5000)], {
      error: 'must be monthly, quarterly or a list of dates written YYYY-MM-DD',
    }),
  })
  .superRefine(checkDates);
export type ReverseCliquet = z.infer<typeof reverseCliquet>;

type PeriodTrade = ForwardStartStraddle | ReverseCliquet;

function datesBetween(trade: PeriodTrade, start: IsoDate): IsoDate[] {
  if (trade.product === 'forward-start-straddle') return [];
  if (typeof trade.resets !== 'string') {
    const outside = trade.resets.find((day) => day < start || day > trade.maturity);
    if (outside === undefined) return [...trade.resets].sort();
    throw new Refusal(
      `The reset of ${outside} is outside the trade's life. Remove it, or give a start.`,
      'resets',
    );
  }
  const months = trade.resets === 'monthly' ? 1 : 3;
  const dates: IsoDate[] = [];
  for (let n = months; addMonths(start, n) < trade.maturity; n += months) dates.push(addMonths(start, n));
  return dates;
}

function resetsOf(trade: PeriodTrade, line: Timeline): Resets {
  const start = trade.start ?? line.base.date;
  const calendar = calendarOf(trade);
  checkSpan(trade, calendar.following(start), calendar.following(trade.maturity), line);
  const due = [start, ...datesBetween(trade, start), trade.maturity];
  const dates = [...new Set(due.map((day) => calendar.following(day)))];
  const levels = findLevels(dates.slice(0, countFixed(dates, line.now, trade.settlement)), line);
  if (trade.initialLevel !== undefined) levels[0] = trade.initialLevel;
  if (trade.finalLevel !== undefined && levels.length === dates.length)
    levels[dates.length - 1] = trade.finalLevel;
  else if (levels.length > 1) warnOfProvisionalClose(dates[levels.length - 1], line);
  refuseMissing(dates, levels, line.base.underlying);
  const last = dates[dates.length - 1];
  const times = dates
    .slice(levels.length)
    .map((day) => yearsUntil(line.now, day, day === last ? trade.settlement : 'PM'));
  return { dates, levels, times };
}

/** `perUnit` reads the level of each reset through `at`, whether it is a past close or on the path. */
function periodContract(
  trade: PeriodTrade,
  line: Timeline,
  size: number,
  perUnit: (at: (path: Path, reset: number) => number, path: Path, count: number) => number,
): Contract {
  const resets = resetsOf(trade, line);
  const { dates, levels, times } = resets;
  const at = (path: Path, reset: number): number =>
    reset < levels.length ? levels[reset] : path.levels[reset - levels.length];
  const contract: Contract = {
    times: () => times,
    observe(path, outcome) {
      outcome.floating = perUnit(at, path, dates.length);
      outcome.weight = 1;
      outcome.step = times.length - 1;
    },
    payoff: (floating) => signOf(trade) * size * floating,
    payment: paymentAfter(trade, dates[dates.length - 1], times[times.length - 1] ?? 0, line),
    resets,
    warnings: line.warnings,
  };
  return times.length === 0 ? settle(contract) : contract;
}

export const resolveForwardStartStraddle = (straddle: ForwardStartStraddle, line: Timeline): Contract =>
  periodContract(straddle, line, straddle.quantity ?? 1, (at, path) => Math.abs(at(path, 1) - at(path, 0)));

export const resolveReverseCliquet = (cliquet: ReverseCliquet, line: Timeline): Contract =>
  periodContract(cliquet, line, cliquet.notional, (at, path, count) => {
    let coupon = cliquet.coupon;
    for (let i = 1; i < count; i++) coupon += Math.min(at(path, i) / at(path, i - 1) - 1, 0);
    return Math.max(coupon, 0);
  });
