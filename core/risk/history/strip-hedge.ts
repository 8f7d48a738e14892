/**
 * A long variance swap against a sold strip and daily futures trades (Carr and Lee's review, section 4).
 * Amounts are as of expiry: nothing is discounted, and nothing earns interest.
 */
import { counted, fixed, percent } from '../../figures.ts';
import type { Closes, MarketData } from '../../market/data.ts';
import type { OptionType } from '../../numerics/black.ts';
import { shareBeyondQuotes } from '../../pricing/replication/extrapolation.ts';
import { LOG_WEIGHT } from '../../pricing/replication/static.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import { resolveTrade } from '../../products/resolve.ts';
import { Refusal } from '../../refusal.ts';
import { inline, type Run } from '../../run.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import type { Settlement } from '../../time/moment.ts';
import type { Study } from './closes.ts';
import { DEFAULT_VEGA, type StripSettings } from './settings.ts';
import { settlingMarket } from './settling.ts';
import { sumOf } from './statistics.ts';
import { chooseSwap, type ChosenSwap, fixingsOf, quotedDay, type QuotedDay } from './strip-days.ts';
import { buildStrip, logPayoff, optionsValue, type Strip } from './strip.ts';
import { LARGE_EXTRAPOLATION } from './swap-curve.ts';

/** Profits since the start. What needs that day's options is absent on a day without them. */
export interface HedgeDay {
  readonly date: IsoDate;
  readonly close: number;
  readonly forward: number;
  /** Held overnight, in units of the index. */
  readonly futuresHeld: number;
  readonly swap?: number;
  readonly options?: number;
  readonly futures: number;
  /** The three together. A perfect hedge would leave nothing. */
  readonly error?: number;
  /** The error's parts. The review's −⅓ Σ R³, on the returns of the futures. */
  readonly cubic: number;
  readonly missingStrikes?: number;
  /** The swap fixes on closes, and the hedge trades futures. */
  readonly basis: number;
  /** What those three leave unexplained: the fourth and higher powers of the returns. */
  readonly rest?: number;
}

export interface SoldOption {
  readonly strike: number;
  readonly type: OptionType;
  /** In units of the index. */
  readonly quantity: number;
  readonly bid: number;
  readonly ask: number;
  readonly price: number;
  readonly payoff: number;
}

export interface StripHedge extends Study {
  readonly settlement: Settlement;
  readonly strike: number;
  readonly realisedVol: number;
  readonly vegaNotional: number;
  readonly varianceNotional: number;
  /** The last of the days. */
  readonly final: Required<HedgeDay>;
  /** The missing strikes' part of the error is what they would have paid, less what they were worth at first. */
  readonly missing: { readonly payoff: number; readonly price: number };
  /** What selling the strip at its bids would have cost. It is not in the error. */
  readonly spreadCost: number;
  readonly days: readonly HedgeDay[];
  readonly strip: readonly SoldOption[];
}

/** Each day's futures price. Without one from parity, the last known carry runs off evenly to expiry. */
function forwardsOf({ dates, levels }: Closes, quoted: readonly (number | undefined)[]): number[] {
  let carryPerDay = 0;
  return dates.map((date, i) => {
    const daysLeft = daysBetween(date, dates[dates.length - 1]);
    if (quoted[i] !== undefined) carryPerDay = Math.log(quoted[i] / levels[i]) / daysLeft;
    return quoted[i] ?? levels[i] * Math.exp(carryPerDay * daysLeft);
  });
}

/** The swap struck at the log contract, settled as any other trade. */
function settleSwap(
  { underlying, start, maturity, calendar }: ChosenSwap,
  fixings: Closes,
  logContract: number,
  vegaNotional: number,
): { strike: number; payoff: number; leg: RealisedLeg } {
  const market = settlingMarket(underlying, fixings);
  const terms = { id: 'hedged', product: 'variance-swap', start, maturity, calendar, vegaNotional } as const;
  const leg = resolveTrade({ ...terms, strike: 1 }, market).leg as RealisedLeg;
  const strike = Math.sqrt(leg.scale * logContract);
  const { payoff, settled } = resolveTrade({ ...terms, strike }, market);
  return { strike, payoff: payoff(settled?.floating ?? NaN, 1), leg };
}

const CLOSE_DOUBT = 0.003;
const LARGEST_CARRY = 0.06;
const LARGE_BASIS_POINTS = 0.25;
/** A forward this far from its close, in logarithms, is of another underlying. */
const FARTHEST_FORWARD = 0.2;

function cautionsOf(
  swap: ChosenSwap,
  quoted: readonly (QuotedDay | undefined)[],
  strip: Strip,
  { levels }: Closes,
): string[] {
  const final = levels[levels.length - 1];
  const { forward = levels[0], years = 0 } = quoted[0]?.slice ?? {};
  const unquoted = quoted.slice(0, -1).filter((day) => !day).length;
  const extrapolated = quoted[0] ? shareBeyondQuotes(quoted[0].smile, LOG_WEIGHT) : 0;
  const [lowest, highest] = [strip.options[0].strike, strip.options[strip.options.length - 1].strike];
  return [
    (final < lowest || final > highest) &&
      `The index ended at ${fixed(final)}, outside the strip's strikes of ${fixed(lowest, 0)} to ${fixed(highest, 0)}.`,
    swap.settlement === 'AM' &&
      'These options settle at the open. The close stands in for that price, for the swap and the strip alike.',
    unquoted > 0 &&
      `This expiry has no usable quotes on ${counted(unquoted, 'day')}. The swap is not marked on those.`,
    quoted[0]?.isIntraday === true &&
      'The first quotes were taken before the close, on which the swap first fixes.',
    Math.abs(Math.log(forward / levels[0])) > CLOSE_DOUBT + LARGEST_CARRY * years &&
      `The first forward, ${fixed(forward)}, is too far from the close of ${fixed(levels[0])} for carry: the two are not of one moment.`,
    quoted[0]?.isAmerican === true && 'These options are American, and are held to expiry as if European.',
    extrapolated > LARGE_EXTRAPOLATION &&
      `${percent(extrapolated)} of the swap's strike comes from beyond the quoted strikes, and is extrapolated.`,
  ].filter((caution) => caution !== false);
}

/** `snapshots` are the markets of any days, in any order; of two on one day the later is used. */
export function backtestStrip(
  snapshots: readonly MarketData[],
  settings: StripSettings = {},
  run: Run = inline,
): StripHedge {
  const { vegaNotional = DEFAULT_VEGA, lowest = 0, highest = Infinity } = settings;
  const chosen = chooseSwap(snapshots, settings);
  const warnings: string[] = [];
  const fixings = fixingsOf(snapshots, chosen, warnings);
  const { dates, levels } = fixings;
  const last = dates.length - 1;
  const quoted = dates.map((date, i) => {
    run.progress({ stage: `Fitting ${date}`, fraction: i / dates.length });
    const ofDay = i < last ? snapshots.filter((data) => data.date === date) : [];
    return ofDay.reduceRight<QuotedDay | undefined>((day, data) => day ?? quotedDay(data, chosen), undefined);
  });
  const [opening] = quoted;
  if (!opening) {
    throw new Refusal(
      `The options of ${chosen.maturity} have too few two-sided quotes on ${chosen.start}. Start on another day.`,
      'start',
    );
  }
  const first = opening.slice.forward;
  if (Math.abs(Math.log(first / levels[0])) > FARTHEST_FORWARD) {
    throw new Refusal(
      `The forward of ${chosen.start} is ${fixed(first)}, but the close is ${fixed(levels[0])}. Check that the chain and the closes are of one underlying.`,
    );
  }
  const forwards = forwardsOf(
    fixings,
    quoted.map((day, i) => (i === 0 || settings.futures === 'parity' ? day?.slice.forward : undefined)),
  );
  const strip = buildStrip(
    opening.slice.quotes.filter(
      ({ strike }) => 100 * strike >= lowest * first && 100 * strike <= highest * first,
    ),
    first,
  );
  const { strike, payoff, leg } = settleSwap(chosen, fixings, opening.logContract, vegaNotional);
  const varianceNotional = vegaNotional / (2 * strike);
  /** Currency for each unit of summed squared returns. */
  const size = varianceNotional * leg.scale;
  const premium = optionsValue(strip, first, opening.smile);
  /** The value of a strip with every strike, less that of the one sold. */
  const gapOn = (forward: number, value: number, logContract: number): number =>
    logContract + logPayoff(forward, first) - value - strip.cash - strip.futures * (forward - first);
  const openingGap = gapOn(first, premium, opening.logContract);

  let [futuresHeld, futures, cubes, squares] = [0, 0, 0, 0];
  const days = dates.map((date, i): HedgeDay => {
    const forward = forwards[i];
    const before = forwards[Math.max(i - 1, 0)];
    futures += futuresHeld * (forward - before);
    cubes += (forward / before - 1) ** 3;
    squares += Math.log(forward / before) ** 2;
    // Eq. 9, sold.
    futuresHeld = i < last ? -size * (2 / forward - 2 / first + strip.futures) : 0;
    const [cubic, basis] = [(-size * cubes) / 3, size * (leg.runningSquares[i] - squares)];
    const unmarked = { date, close: levels[i], forward, futuresHeld, futures, cubic, basis };
    if (i < last && !quoted[i]) return unmarked;

    const { smile, logContract = 0 } = quoted[i] ?? {};
    const value = optionsValue(strip, forward, smile);
    const swap = i < last ? size * (leg.runningSquares[i] + logContract - opening.logContract) : payoff;
    const options = size * (premium - value);
    const error = swap + options + futures;
    const missingStrikes = size * (gapOn(forward, value, logContract) - openingGap);
    return {
      ...unmarked,
      swap,
      options,
      error,
      missingStrikes,
      rest: error - cubic - missingStrikes - basis,
    };
  });

  const sold = strip.options.map((option): SoldOption => {
    const alone = { ...strip, options: [{ ...option, weight: 1 }] };
    const { strike: level, type, weight, bid, ask } = option;
    const [price, paid] = [optionsValue(alone, first, opening.smile), optionsValue(alone, levels[last])];
    return { strike: level, type, quantity: size * weight, bid, ask, price, payoff: paid };
  });
  const final = days[last] as Required<HedgeDay>;
  if (Math.abs(final.basis) > LARGE_BASIS_POINTS * vegaNotional) {
    warnings.unshift(
      'The basis is large. Forwards read from options that were not quoted at the moment of the close add to it.',
    );
  }
  return {
    underlying: chosen.underlying,
    from: chosen.start,
    to: chosen.maturity,
    settlement: chosen.settlement,
    synthetic: snapshots.some(({ synthetic }) => synthetic),
    warnings: [...cautionsOf(chosen, quoted, strip, fixings), ...warnings],
    strike,
    realisedVol: leg.realisedVol ?? 0,
    vegaNotional,
    varianceNotional,
    final,
    missing: { payoff: final.missingStrikes + size * openingGap, price: size * openingGap },
    spreadCost: sumOf(sold.map(({ quantity, price, bid }) => quantity * (price - bid))),
    days,
    strip: sold,
  };
}
