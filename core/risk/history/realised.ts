/** Realised volatility over rolling windows, beside the volatility index and today's swap curve. */
import type { Market } from '../../market/market.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { toPoints } from '../../units.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import {
  closesOf,
  levelsByDate,
  type Returns,
  returnsOf,
  spanOf,
  type Study,
  volIndexOf,
  volIndexWarnings,
} from './closes.ts';
import { type Premium, premiumOf, volatilityAhead } from './premium.ts';
import { type ClosesSettings, DEFAULT_WINDOW, type RealisedSettings } from './settings.ts';
import { type Distribution, distributionOf } from './statistics.ts';
import { swapOver, swapWarnings } from './swap-curve.ts';

/** As a variance swap measures it: log returns, no mean taken off, 252 a year. */
function trailingVolatility(returns: Returns, at: number, window: number): number | undefined {
  const squares = returns.squares(at - window, at);
  return squares === undefined ? undefined : toPoints(Math.sqrt((squares * TRADING_DAYS_PER_YEAR) / window));
}

function open(
  base: Market,
  settings: ClosesSettings,
): { market: Market; returns: Returns; span: [number, number]; study: Study } {
  const market = base.of(settings.underlying?.toUpperCase() ?? base.underlying);
  const { underlying, data } = market;
  const closes = closesOf(market, underlying);
  const span = spanOf(closes.dates, settings);
  const returns = returnsOf(closes, underlying, span);
  const [from, to] = span.map((at) => closes.dates[at]);
  const study = { underlying, from, to, synthetic: data.synthetic, warnings: returns.warnings };
  return { market, returns, span, study };
}

export interface RealisedDay {
  readonly date: IsoDate;
  readonly close: number;
  /** Over the window that ends on this day. */
  readonly realised?: number;
  readonly implied?: number;
  /** Realised over the next 30 calendar days, and the index less that. */
  readonly ahead?: number;
  readonly premium?: number;
}

export interface RealisedHistory extends Study {
  readonly window: number;
  readonly volIndex: string;
  readonly swapRate?: number;
  readonly realised: Distribution;
  readonly premium?: Premium;
  readonly days: readonly RealisedDay[];
}

/** A window may begin before the period, and the 30 days ahead may end after it. */
export function realisedHistory(base: Market, settings: RealisedSettings = {}): RealisedHistory {
  const { window = DEFAULT_WINDOW } = settings;
  const { market, returns, span, study } = open(base, settings);
  const volIndex = volIndexOf(settings);
  const index = settings.volIndex ? closesOf(market, volIndex) : market.closes(volIndex);
  const impliedOn = index && levelsByDate(index);
  const days = returns.dates.slice(span[0], span[1] + 1).map((date, i): RealisedDay => {
    const at = span[0] + i;
    const [implied, ahead] = [impliedOn?.get(date), volatilityAhead(returns, at)];
    const premium = implied === undefined || ahead === undefined ? undefined : implied - ahead;
    const realised = trailingVolatility(returns, at, window);
    return { date, close: returns.levels[at], realised, implied, ahead, premium };
  });
  const windows = days.flatMap(({ realised }) => realised ?? []);
  if (windows.length === 0) {
    throw new Refusal(
      `No window of ${window} daily returns ends in this period. Shorten the window, or load more ${study.underlying} closes.`,
      'window',
    );
  }
  const warnings = days.some(({ implied }) => implied !== undefined)
    ? volIndexWarnings(study.underlying, volIndex)
    : [
        `There are no ${volIndex} closes in this period. Add a file of them to see the variance risk premium.`,
      ];
  const swap = swapOver(market, window);
  return {
    ...study,
    warnings: [...study.warnings, ...warnings, ...swapWarnings([swap])],
    window,
    volIndex,
    swapRate: swap?.rate,
    realised: distributionOf(windows),
    premium: premiumOf(days),
    days,
  };
}

const CONE_WINDOWS = [5, 10, 21, 42, 63, 126, 189, 252, 504];
/** With fewer windows end to end than this, the percentiles are of one or two episodes. */
const FEWEST_APART = 4;

export interface ConeWindow extends Distribution {
  readonly window: number;
  /** The last window of the period. */
  readonly latest: number;
  /** Today's swap of this length, and the share of the windows that realised less. */
  readonly swapRate?: number;
  readonly swapRank?: number;
  /** The share of the swap's variance from beyond the quoted strikes. */
  readonly swapExtrapolated?: number;
}

export interface Cone extends Study {
  /** The day of the swap curve. */
  readonly date: IsoDate;
  readonly windows: readonly ConeWindow[];
}

/** Every overlapping window that lies wholly in the period. */
export function volatilityCone(base: Market, settings: ClosesSettings = {}): Cone {
  const { market, returns, span, study } = open(base, settings);
  const count = span[1] - span[0];
  const swaps = CONE_WINDOWS.map((window) => (window <= count ? swapOver(market, window) : undefined));
  const windows = CONE_WINDOWS.flatMap((window, at): ConeWindow[] => {
    const vols = Array.from({ length: count - window + 1 }, (_, i) =>
      trailingVolatility(returns, span[0] + window + i, window),
    ).filter((vol) => vol !== undefined);
    if (vols.length === 0) return [];
    const rate = swaps[at]?.rate;
    const swapRank = rate && vols.filter((vol) => vol < rate).length / vols.length;
    const swap = { swapRate: rate, swapRank, swapExtrapolated: swaps[at]?.extrapolated };
    return [{ window, ...distributionOf(vols), latest: vols[vols.length - 1], ...swap }];
  });
  if (windows.length === 0) {
    throw new Refusal(`A cone needs ${CONE_WINDOWS[0]} daily returns in a row. Widen the period.`, 'from');
  }
  const warnings = [...study.warnings, ...swapWarnings(swaps)];
  const thin = windows.find(({ window }) => count < FEWEST_APART * window);
  if (thin) {
    warnings.push(
      `Fewer than ${FEWEST_APART} windows of ${thin.window} days fit end to end in this period, so from there on the cone is too narrow.`,
    );
  }
  return { ...study, warnings, date: market.date, windows };
}
