import type { MarketFit, QuoteFit } from '#core/calibration/report.ts';
import { rangeOf, roundTicks } from '../shared/chart/series.ts';

export interface ResidualMap {
  /** The middle of each column: strike in percent of the forward. */
  columns: number[];
  /** By expiry and column: the mean over the quotes that fall there, or null where none does. */
  values: (number | null)[][];
}

const MOST_COLUMNS = 36;

export function residualMap({ smiles }: MarketFit, measure: (quote: QuoteFit) => number): ResidualMap {
  const moneyness = smiles.map(({ quotes, forward }) => quotes.map(({ strike }) => (100 * strike) / forward));
  const [low, high] = rangeOf(moneyness.flat());
  const mostQuotes = Math.max(...smiles.map(({ quotes }) => quotes.length));
  const [first, second] = roundTicks([low, high], Math.min(MOST_COLUMNS, Math.max(4, 0.7 * mostQuotes)));
  const step = second - first;
  const columnOf = (value: number): number => Math.round(value / step) - Math.round(low / step);
  const columns = Array.from({ length: columnOf(high) + 1 }, (_, at) =>
    Number(((Math.round(low / step) + at) * step).toPrecision(10)),
  );
  const values = smiles.map(({ quotes }, row) =>
    columns.map((_, column) => {
      const here = quotes.filter((_quote, at) => columnOf(moneyness[row][at]) === column);
      return here.length === 0 ? null : here.reduce((sum, quote) => sum + measure(quote), 0) / here.length;
    }),
  );
  return { columns, values };
}

/** By how much the model misses the spread, with its sign; zero inside it. */
export const beyondSpread = ({ inside, modelVol, bidVol, askVol }: QuoteFit): number =>
  inside ? 0 : modelVol - (modelVol > (bidVol + askVol) / 2 ? askVol : bidVol);
