import type { IsoDate } from '../time/date.ts';
import type { Closes } from './data.ts';

export interface ConditionalCorrelation {
  readonly condition: string;
  readonly days: number;
  /** Absent where fewer than three days meet the condition, or one series never moves on them. */
  readonly correlation?: number;
}

const below = (percent: number): [string, (indexReturn: number) => boolean] => [
  `Index return below −${percent}%`,
  (indexReturn) => indexReturn < -percent / 100,
];

/** The columns of Cont and Kokholm's Table 1. */
const CONDITIONS: readonly [string, (indexReturn: number) => boolean][] = [
  ['All days', () => true],
  ...[6.5, 5, 4, 3].map(below),
  ['Index return within ±0.5%', (indexReturn) => Math.abs(indexReturn) < 0.005],
];

const MIN_DAYS = 3;

/** The correlation of paired daily log returns of the index and the VIX, given the size of the index's. */
export function conditionalCorrelations(
  indexReturns: ArrayLike<number>,
  vixReturns: ArrayLike<number>,
): ConditionalCorrelation[] {
  return CONDITIONS.map(([condition, holds]) => {
    let [days, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < indexReturns.length; i++) {
      if (!holds(indexReturns[i])) continue;
      days++;
      x += indexReturns[i];
      y += vixReturns[i];
      xx += indexReturns[i] ** 2;
      yy += vixReturns[i] ** 2;
      xy += indexReturns[i] * vixReturns[i];
    }
    const spread = (days * xx - x * x) * (days * yy - y * y);
    if (days < MIN_DAYS || !(spread > 0)) return { condition, days };
    return { condition, days, correlation: (days * xy - x * y) / Math.sqrt(spread) };
  });
}

/** Table 1 from closes. Returns run between the dates that both series have, `from` and `to` included. */
export function historicalCorrelations(
  index: Closes,
  vix: Closes,
  period: { from?: IsoDate; to?: IsoDate } = {},
): ConditionalCorrelation[] {
  const vixOn = new Map(vix.dates.map((date, i) => [date, vix.levels[i]]));
  const pairs = index.dates.flatMap((date, i) => {
    const vixLevel = vixOn.get(date);
    const inPeriod = date >= (period.from ?? date) && date <= (period.to ?? date);
    return inPeriod && vixLevel !== undefined ? [[index.levels[i], vixLevel]] : [];
  });
  const returns = (series: number): number[] =>
    pairs.slice(1).map((pair, i) => Math.log(pair[series] / pairs[i][series]));
  return conditionalCorrelations(returns(0), returns(1));
}
