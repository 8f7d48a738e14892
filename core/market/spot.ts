import { type Curve, type ForwardPoint, impliedYield } from './curves.ts';
import { chainOf, type MarketData } from './data.ts';

export interface Spot {
  readonly level: number | undefined;
  readonly warnings: readonly string[];
}

/** Spot is stale when it is this far from the forwards, plus an allowance a year for unknown carry. */
const STALE_GAP = 0.003;
const CARRY_DOUBT = 0.03;

const shown = (level: number): string => level.toFixed(2);

function lastClose(data: MarketData, symbol: string): { date: string; level: number } | undefined {
  const closes = Object.hasOwn(data.closes, symbol) ? data.closes[symbol] : undefined;
  const at = closes?.dates.findLastIndex((date) => date <= data.date) ?? -1;
  return closes && at >= 0 ? { date: closes.dates[at], level: closes.levels[at] } : undefined;
}

/** The mark, the chain's level, the day's close, the level in the forwards, or an older close, in that order. */
export function findSpot(
  data: MarketData,
  symbol: string,
  forwards: readonly ForwardPoint[],
  discount: Curve,
): Spot {
  const isMain = symbol === data.underlying;
  const marked = isMain ? data.spot : undefined;
  const close = lastClose(data, symbol);
  const stated =
    marked ?? chainOf(data, symbol)?.spot ?? (close?.date === data.date ? close.level : undefined);
  if (forwards.length === 0) {
    if (stated !== undefined || close === undefined) return { level: stated, warnings: [] };
    const warning = `Spot is the ${symbol} close of ${close.date}, ${shown(close.level)}: the files give no later level.`;
    return { level: close.level, warnings: [warning] };
  }

  const { years, forward } = forwards[0];
  const dividendYield = (isMain ? data.dividendYield : undefined) ?? impliedYield(forwards, discount) ?? 0;
  const implied = forward * discount(years) * Math.exp(dividendYield * years);
  if (stated === undefined) {
    const warning = `The files give no ${symbol} spot, so ${shown(implied)} is inferred from the forwards.`;
    return { level: implied, warnings: [warning] };
  }
  const gap = Math.log(stated / implied);
  if (Math.abs(gap) <= STALE_GAP + CARRY_DOUBT * years) return { level: stated, warnings: [] };
  const finding = `The ${symbol} spot of ${shown(stated)} looks stale: the forwards imply ${shown(implied)}.`;
  return marked === undefined
    ? {
        level: implied,
        warnings: [
          `${finding} The implied level is used; a spot in a market file or the marks overrides it.`,
        ],
      }
    : {
        level: marked,
        warnings: [`${finding} The marked spot stands, and forwards come from the options.`],
      };
}
