import { Refusal } from '../../refusal.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Curve, MarketFile, Reading } from '../reading.ts';
import { pillarDate } from './curves.ts';
import { zeroRatesFromPar } from './par-yields.ts';

type ByDate = Record<IsoDate, number>;

/** Rates move slowly enough for last week's to pass without remark. */
const FRESH_RATE_DAYS = 7;

function liveOn(curve: Curve, date: IsoDate): [IsoDate, number][] {
  const dated = curve.points.map(({ at, value }): [IsoDate, number] => [pillarDate(date, at), value]);
  return dated.filter(([maturity]) => maturity >= date).sort(([a], [b]) => (a < b ? -1 : 1));
}

function ratesOn(
  file: string,
  curves: readonly Curve[],
  par: boolean,
  date: IsoDate,
  warnings: string[],
): ByDate {
  const curve = curves.findLast((candidate) => (candidate.date ?? date) <= date);
  const points = curve ? liveOn(curve, date).filter(([maturity]) => maturity > date) : [];
  if (points.length === 0)
    throw new Refusal(`${file} has no rates for ${date}. Load a curve of that day or an earlier one.`);
  if (daysBetween(curve?.date ?? date, date) > FRESH_RATE_DAYS) {
    warnings.push(`${file}: the latest rates up to ${date} are those of ${curve?.date}, and are used.`);
  }
  if (!par) return Object.fromEntries(points);
  const zeros = zeroRatesFromPar(
    points.map(([maturity, value]) => ({ years: daysBetween(date, maturity) / DAYS_PER_YEAR, value })),
  );
  if (!zeros.every(Number.isFinite))
    throw new Refusal(`${file}: no curve has these par yields. Check the row of ${curve?.date}.`);
  return Object.fromEntries(points.map(([maturity], at) => [maturity, zeros[at]]));
}

/** Futures and swap strikes move with the market, so only those of the day itself will do. */
function quotesOn(file: string, curves: readonly Curve[], date: IsoDate, warnings: string[]): ByDate {
  const curve = curves.find((candidate) => (candidate.date ?? date) === date);
  const points = curve ? liveOn(curve, date) : [];
  if (points.length === 0)
    warnings.push(`${file} has no live quotes of ${date} for this market, and is not used.`);
  return Object.fromEntries(points);
}

/** The rates, futures and variance swap quotes that the files hold for one day. */
export function marksFromCurves(
  readings: readonly Reading[],
  date: IsoDate,
  underlying: string,
  warnings: string[],
): MarketFile {
  const marks: Record<'rate' | 'vixFutures' | 'varianceSwaps', ByDate> = {
    rate: {},
    vixFutures: {},
    varianceSwaps: {},
  };
  for (const { file, content } of readings) {
    if (content.kind === 'rates')
      Object.assign(marks.rate, ratesOn(file, content.curves, content.par, date, warnings));
    if (content.kind === 'futures')
      Object.assign(marks.vixFutures, quotesOn(file, content.curves, date, warnings));
    if (content.kind === 'variance-swaps') {
      const own = content.curves.filter(({ symbol = underlying }) => symbol === underlying);
      Object.assign(marks.varianceSwaps, quotesOn(file, own, date, warnings));
    }
  }
  return Object.fromEntries(Object.entries(marks).filter(([, values]) => Object.keys(values).length > 0));
}
