/** A term sheet started again and again through history, each time settled by the product's own payoff. */
import { counted } from '../../figures.ts';
import type { Market } from '../../market/market.ts';
import { VIX } from '../../market/underlying.ts';
import { marketOf, resolveTrade } from '../../products/resolve.ts';
import { calendarOf } from '../../products/timeline.ts';
import { currencyOf, type Product, type Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import { inline, type Run } from '../../run.ts';
import { CALENDAR_START } from '../../time/calendar.ts';
import { addDays, dateParts, type IsoDate, makeDate, weekday } from '../../time/date.ts';
import { closesOf, levelsByDate, spanOf, type Study, volIndexOf, volIndexWarnings } from './closes.ts';
import { rollingSheet, strikeWording } from './roll-terms.ts';
import type { RollSettings } from './settings.ts';
import { settlingMarket } from './settling.ts';
import { type Bin, type Distribution, distributionOf, histogramOf, sumOf } from './statistics.ts';
import { STRIKE_KINDS } from './strike-kinds.ts';

export interface Roll {
  readonly start: IsoDate;
  readonly end: IsoDate;
  readonly firstClose: number;
  readonly lastClose?: number;
  readonly strike?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly realisedVol?: number;
  readonly payoff: number;
  /** Of this roll and all that started before it. */
  readonly total: number;
}

export interface RollBacktest extends Study {
  readonly id: string;
  readonly product: Product;
  readonly side: 'long' | 'short';
  readonly currency: string;
  /** How the rolls were made from the term sheet. */
  readonly notes: readonly string[];
  readonly payoffs: Distribution;
  readonly total: number;
  readonly shareProfitable: number;
  readonly histogram: readonly Bin[];
  readonly rolls: readonly Roll[];
}

type Every = NonNullable<RollSettings['every']>;

/** The earliest day on which the next roll may start. */
const NEXT_START: Record<Every, (start: IsoDate, end: IsoDate) => IsoDate> = {
  expiry: (_, end) => end,
  month: (start) => makeDate(dateParts(start)[0], dateParts(start)[1] + 1, 1),
  week: (start) => addDays(start, 7 - ((weekday(start) + 6) % 7)),
  day: (start) => addDays(start, 1),
};

const LEAST_STRIKE = 0.01;
const ROLLS_BETWEEN_REPORTS = 100;

/** Undefined for a trade that is still running at the last close. */
function settle(trade: Trade, market: Market): Pick<Roll, 'end' | 'realisedVol' | 'payoff'> | undefined {
  const { settled, leg, payoff: pay } = resolveTrade(trade, market);
  if (!settled) return undefined;
  const payoff = pay(settled.floating, settled.weight);
  if (!Number.isFinite(payoff)) throw new Refusal('The payoff is not a finite number.');
  const end = settled.exerciseDate ?? calendarOf(trade).following(trade.maturity ?? market.date);
  return { end, realisedVol: leg?.realisedVol, payoff };
}

function cautionsOf({ product }: Trade, rolls: readonly Roll[]): string[] {
  return [
    !product.endsWith('swap') &&
      product !== 'vix-future' &&
      'Payoffs are before the premium, which closes do not give. They are not profits.',
    STRIKE_KINDS[product] === 'vix' &&
      'Each roll settles on the VIX close of its last day, which need not be a listed expiry.',
    rolls.some((roll, i) => i > 0 && roll.start < rolls[i - 1].end) &&
      'The rolls overlap, so one episode counts in several, and the total is that of holding them all at once.',
  ].filter((caution) => caution !== false);
}

/** Rolls start within the period, and count once they have ended. */
export function backtestRolls(
  trade: Trade,
  base: Market,
  settings: RollSettings = {},
  run: Run = inline,
): RollBacktest {
  const { every = 'expiry', spread = 0 } = settings;
  const market = marketOf(trade, base);
  const underlying = STRIKE_KINDS[trade.product] === 'vix' ? VIX : market.underlying;
  const closes = closesOf(market, underlying);
  const sheet = rollingSheet(trade, market);
  const volIndex = volIndexOf(settings);
  const floats = settings.strike === 'vix';
  const wording = strikeWording(trade, sheet.tenor, floats ? { volIndex, spread } : undefined);
  const impliedOn = floats ? levelsByDate(closesOf(market, volIndex)) : undefined;
  const closeOn = levelsByDate(closes);
  const settling = settlingMarket(underlying, closes);
  const [first, last] = spanOf(closes.dates, settings);
  const calendar = calendarOf(trade);

  const rolls: Roll[] = [];
  const skipped: string[] = [];
  let earliest = (trade.calendar ?? 'XNYS') === 'XNYS' ? CALENDAR_START : '';
  let [total, tried] = [0, 0];
  for (let at = first; at <= last; at++) {
    const [start, firstClose] = [closes.dates[at], closes.levels[at]];
    const implied = impliedOn?.get(start);
    if (start < earliest || !calendar.isOpen(start) || (floats && implied === undefined)) continue;
    if (tried++ % ROLLS_BETWEEN_REPORTS === 0)
      run.progress({ stage: 'Settling the rolls', fraction: (at - first) / (last - first + 1) });
    const rolled = sheet.on(start, firstClose, implied && implied + spread);
    let end = rolled.maturity ?? addDays(start, 1);
    try {
      if (implied !== undefined && implied + spread < LEAST_STRIKE)
        throw new Refusal('The spread leaves no positive strike.');
      const settled = settle(rolled, settling);
      if (!settled) break;
      ({ end } = settled);
      total += settled.payoff;
      const { strike, lower, upper } = rolled as Pick<Roll, 'strike' | 'lower' | 'upper'>;
      rolls.push({ start, ...settled, firstClose, lastClose: closeOn.get(end), strike, lower, upper, total });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      skipped.push(`starts on ${start}: ${error.message}`);
    }
    earliest = NEXT_START[every](start, end);
  }
  if (rolls.length === 0) {
    throw new Refusal(
      skipped.length > 0
        ? `No roll could be settled. The first ${skipped[0]}`
        : `No roll both starts in this period${floats ? `, on a day with a ${volIndex} close,` : ''} and ends by the last close, ${settling.date}. Start earlier, or load more closes.`,
    );
  }

  const warnings = [...wording.warnings, ...cautionsOf(trade, rolls)];
  if (floats) warnings.push(...volIndexWarnings(underlying, volIndex));
  if (skipped.length > 0)
    warnings.unshift(`The figures leave out ${counted(skipped.length, 'roll')}. The first ${skipped[0]}`);
  if (settings.from !== undefined && settings.from < CALENDAR_START && (trade.calendar ?? 'XNYS') === 'XNYS')
    warnings.push(`The XNYS calendar begins on ${CALENDAR_START}, and no roll starts before it.`);
  const payoffs = rolls.map(({ payoff }) => payoff);
  return {
    id: trade.id,
    product: trade.product,
    side: trade.side ?? 'long',
    currency: currencyOf(trade),
    underlying,
    from: rolls[0].start,
    to: rolls[rolls.length - 1].end,
    synthetic: market.data.synthetic,
    notes: [...wording.notes, ...sheet.notes],
    warnings: [...warnings, ...(trade.warnings ?? [])],
    payoffs: distributionOf(payoffs),
    total,
    shareProfitable: sumOf(payoffs.map((payoff) => Number(payoff > 0))) / rolls.length,
    histogram: histogramOf(payoffs),
    rolls,
  };
}
