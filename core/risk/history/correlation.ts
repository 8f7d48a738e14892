import { counted } from '../../figures.ts';
import {
  type ConditionalCorrelation,
  conditionalCorrelations,
} from '../../market/conditional-correlation.ts';
import type { Market } from '../../market/market.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import {
  closesOf,
  levelsByDate,
  returnsOf,
  spanOf,
  type Study,
  volIndexOf,
  volIndexWarnings,
} from './closes.ts';
import type { ClosesSettings } from './settings.ts';

/** Daily log returns, as decimals. */
export interface PairedReturn {
  readonly date: IsoDate;
  readonly index: number;
  readonly volIndex: number;
}

export interface CorrelationHistory extends Study {
  readonly volIndex: string;
  readonly correlations: readonly ConditionalCorrelation[];
  readonly returns: readonly PairedReturn[];
}

const FEW_DAYS = 20;

/** Cont and Kokholm's Table 1 for any period. A return counts where both series have both of its closes. */
export function correlationHistory(market: Market, settings: ClosesSettings = {}): CorrelationHistory {
  const underlying = settings.underlying?.toUpperCase() ?? market.underlying;
  const volIndex = volIndexOf(settings);
  const closes = closesOf(market, underlying);
  const volOn = levelsByDate(closesOf(market, volIndex));
  const [first, last] = spanOf(closes.dates, settings);
  const { dates, levels, ...daily } = returnsOf(closes, underlying, [first, last]);
  const returns: PairedReturn[] = [];
  let from: IsoDate | undefined;
  for (let i = first + 1; i <= last; i++) {
    const [before, after] = [volOn.get(dates[i - 1]), volOn.get(dates[i])];
    if (before === undefined || after === undefined || daily.squares(i - 1, i) === undefined) continue;
    from ??= dates[i - 1];
    returns.push({
      date: dates[i],
      index: Math.log(levels[i] / levels[i - 1]),
      volIndex: Math.log(after / before),
    });
  }
  if (from === undefined) {
    throw new Refusal(
      `${underlying} and ${volIndex} have no daily return in common in this period. Widen it, or load more closes.`,
      'from',
    );
  }
  const correlations = conditionalCorrelations(
    returns.map((day) => day.index),
    returns.map((day) => day.volIndex),
  );
  const warnings = volIndexWarnings(underlying, volIndex);
  const to = returns[returns.length - 1].date;
  const unpaired = dates.indexOf(to) - dates.indexOf(from) - returns.length;
  if (unpaired > 0) warnings.push(`For want of a close, ${counted(unpaired, 'return')} could not be paired.`);
  if (correlations.some(({ days, correlation }) => correlation !== undefined && days < FEW_DAYS)) {
    warnings.push(`A correlation over fewer than ${FEW_DAYS} days can turn on a single one of them.`);
  }
  const { synthetic } = market.data;
  return { underlying, volIndex, from, to, synthetic, warnings, correlations, returns };
}
