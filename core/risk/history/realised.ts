/** Realised volatility over rolling windows, beside the volatility index and today's swap curve. */
import type { Market } from '../../market/market.ts';
import { Refusal, unlessRefused } from '../../refusal.ts';
import { calendars } from '../../time/calendar.ts';
import type { IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR, yearsUntil } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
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
import { type ClosesSettings, DEFAULT_WINDOW, type RealisedSettings, TRADING_DAYS } from './settings.ts';
import { type Distribution, distributionOf } from './statistics.ts';

/** As a variance swap measures it: log returns, no mean taken off, 252 a year. */
function trailingVolatility(returns: Returns, at: number, window: number): number | undefined {
  const squares = returns.squares(at - window, at);
  return squares === undefined ? undefined : toPoints(Math.sqrt((squares * TRADING_DAYS) / window));
}

/** A swap that ends this far outside the listed expiries still counts as quoted. */
const SLACK_YEARS = 3 / DAYS_PER_YEAR;

/** Today's variance swap over so many daily returns. Undefined where no options cover it. */
function swapRate(market: Market, window: number): number | undefined {
  const surface = unlessRefused(() => market.surface());
  if (!surface) return undefined;
  const { nodes } = surface;
  const today = Math.max(yearsUntil(market, market.date), 0);
  const years = yearsUntil(market, calendars.XNYS.advance(market.date, window));
  if (years < nodes[0] - SLACK_YEARS || years > nodes[nodes.length - 1] + SLACK_YEARS) return undefined;
  const variance = surface.logContract(years) - (today > 0 ? surface.logContract(today) : 0);
  return toPoints(Math.sqrt((variance * TRADING_DAYS) / window));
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
  return {
    ...study,
    warnings: [...study.warnings, ...warnings],
    window,
    volIndex,
    swapRate: swapRate(market, window),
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
  const windows = CONE_WINDOWS.flatMap((window): ConeWindow[] => {
    const vols = Array.from({ length: count - window + 1 }, (_, i) =>
      trailingVolatility(returns, span[0] + window + i, window),
    ).filter((vol) => vol !== undefined);
    if (vols.length === 0) return [];
    const rate = swapRate(market, window);
    const swapRank = rate && vols.filter((vol) => vol < rate).length / vols.length;
    return [{ window, ...distributionOf(vols), latest: vols[vols.length - 1], swapRate: rate, swapRank }];
  });
  if (windows.length === 0) {
    throw new Refusal(`A cone needs ${CONE_WINDOWS[0]} daily returns in a row. Widen the period.`, 'from');
  }
  const warnings = [...study.warnings];
  const thin = windows.find(({ window }) => count < FEWEST_APART * window);
  if (thin) {
    warnings.push(
      `Fewer than ${FEWEST_APART} windows of ${thin.window} days fit end to end in this period, so from there on the cone is too narrow.`,
    );
  }
  return { ...study, warnings, date: market.date, windows };
}
