/** Moves a term sheet to another start date, and says in words what moves with it. */
import { counted, fixed, level, percent } from '../../figures.ts';
import type { Market } from '../../market/market.ts';
import { type StrikeTerms, vegaNotionalOf } from '../../products/terms.ts';
import { calendarOf } from '../../products/timeline.ts';
import { type Product, PRODUCT_NAMES, type Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import { addDays, daysBetween, type IsoDate } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { closesOf, levelsByDate } from './closes.ts';
import { STRIKE_KINDS, takesIndexStrike } from './strike-kinds.ts';

/** The terms that a roll changes, of whichever product has them. */
type Terms = Partial<StrikeTerms> & {
  start?: IsoDate;
  maturity?: IsoDate;
  tradeDate?: IsoDate;
  lower?: number;
  upper?: number;
  quantity?: number;
  resets?: string | IsoDate[];
  initialLevel?: number;
};

/** Terms that belong to the sheet's own dates, and mean nothing on others. */
const DATED_TERMS = ['initialLevel', 'finalLevel', 'expectedN', 'dividends', 'settlement'];
const SIZED_IN_SHARES: readonly Product[] = [
  'european-option',
  'timer-option',
  'target-volatility-option',
  'forward-start-straddle',
];

export interface RollingSheet {
  /** In calendar days. A timer may have none. */
  readonly tenor: number | undefined;
  readonly notes: readonly string[];
  /** The trade that starts on a day with this close; with a strike, that stands for the sheet's. */
  on(start: IsoDate, close: number, strike?: number): Trade;
}

/** The level that the sheet's barriers and strikes were set against. */
function referenceOf(trade: Trade, start: IsoDate, market: Market): { value: number; name: string } {
  const { initialLevel } = trade as Terms;
  if (initialLevel !== undefined) return { value: initialLevel, name: 'its initial level' };
  const first = calendarOf(trade).following(start);
  if (first >= market.date) return { value: market.spot(), name: 'spot' };
  const value = levelsByDate(closesOf(market, market.underlying)).get(first);
  if (value !== undefined) return { value, name: `the close of ${first}` };
  throw new Refusal(
    `The levels of this trade are rescaled from the ${market.underlying} close of ${first}, which is missing. Load it.`,
  );
}

export function rollingSheet(trade: Trade, market: Market): RollingSheet {
  const { product } = trade;
  if (product === 'forward-variance-option') {
    throw new Refusal(
      `A ${PRODUCT_NAMES[product].toLowerCase()} is exercised on the swap rate of its expiry, which closes do not give. Back-test the variance swap instead.`,
    );
  }
  const terms: Terms = trade;
  const origin = terms.start ?? terms.tradeDate ?? market.date;
  const tenor = terms.maturity === undefined ? undefined : daysBetween(origin, terms.maturity);
  if (tenor !== undefined && tenor < 1) {
    throw new Refusal(
      `The trade ends on ${terms.maturity}, so from ${origin} it has no length to roll. Give its start or its trade date.`,
      'maturity',
    );
  }
  const kind = STRIKE_KINDS[product];
  const levels = (['lower', 'upper', ...(kind === 'level' ? (['strike'] as const) : [])] as const).flatMap(
    (name) => (terms[name] === undefined ? [] : { name, value: terms[name] }),
  );
  const inShares = SIZED_IN_SHARES.includes(product);
  const reference = levels.length > 0 || inShares ? referenceOf(trade, origin, market) : undefined;
  const dropped = DATED_TERMS.filter((name) => (trade as Record<string, unknown>)[name] !== undefined);
  const kept = Object.fromEntries(Object.entries(trade).filter(([name]) => !dropped.includes(name)));

  const notes = [
    tenor === undefined
      ? 'Each roll runs until its budget is spent.'
      : `Each roll lasts ${counted(tenor, 'day')}, as the term sheet does from ${origin}.`,
  ];
  if (origin > market.date) notes.push('The wait for the forward start is left out.');
  if (reference && levels.length > 0) {
    const shares = levels.map(({ name, value }) => `${name} ${percent(value / reference.value)}`);
    notes.push(
      `Levels keep their ratio to ${reference.name}, ${fixed(reference.value)}: ${shares.join(' and ')} of each roll's first close.`,
    );
  }
  if (reference && inShares) {
    const worth = fixed((terms.quantity ?? 1) * reference.value, 0);
    notes.push(`The quantity is rescaled, so that every roll is on ${worth} of the index.`);
  }
  if (dropped.length > 0)
    notes.push(`Left out, as true of the sheet's own dates only: ${dropped.join(', ')}.`);

  function on(start: IsoDate, close: number, strike?: number): Trade {
    const ratio = reference ? close / reference.value : 1;
    const moved: Terms = kind === 'vix' || product === 'european-option' ? {} : { start };
    if (tenor !== undefined) moved.maturity = addDays(start, tenor);
    if (Array.isArray(terms.resets))
      moved.resets = terms.resets.map((reset) => addDays(start, daysBetween(origin, reset)));
    for (const { name, value } of levels) moved[name] = value * ratio;
    if (inShares) moved.quantity = (terms.quantity ?? 1) / ratio;
    if (strike !== undefined) moved.strike = strike;
    if (strike !== undefined && kind === 'volatility') {
      moved.vegaNotional = vegaNotionalOf(trade as StrikeTerms);
      moved.varianceNotional = undefined;
    }
    return { ...kept, ...moved } as Trade;
  }
  return { tenor, notes, on };
}

/** The VIX prices a month; a swap within this many days of that is taken to be the same. */
const NEAR_A_MONTH_DAYS = 7;

/** Where each roll's strike comes from, and why that flatters or wrongs the trade. */
export function strikeWording(
  trade: Trade,
  tenor: number | undefined,
  floating: { volIndex: string; spread: number } | undefined,
): { notes: string[]; warnings: string[] } {
  const kind = STRIKE_KINDS[trade.product];
  const { strike } = trade as Terms;
  if (!floating) {
    const note = `Every roll is struck at ${level(strike)}, whatever the market quoted on its day.`;
    return { notes: takesIndexStrike(trade.product) ? [note] : [], warnings: [] };
  }
  const { volIndex, spread } = floating;
  if (!takesIndexStrike(trade.product)) {
    throw new Refusal(
      `A ${PRODUCT_NAMES[trade.product].toLowerCase()} has no strike in volatility points to take from the ${volIndex}. Keep its own terms.`,
      'strike',
    );
  }
  if (kind === 'volatility' && !(vegaNotionalOf(trade as StrikeTerms) > 0)) {
    throw new Refusal('A trade struck at 0 has no vega notional to keep. Give it a strike.', 'strike');
  }
  const shift = spread === 0 ? '' : ` ${spread > 0 ? 'plus' : 'less'} ${level(Math.abs(spread))}`;
  const size =
    kind === 'volatility'
      ? `, for the same vega notional of ${fixed(vegaNotionalOf(trade as StrikeTerms), 0)}`
      : '';
  const notes = [`Each roll is struck at the ${volIndex} close of its first day${shift}${size}.`];
  if (kind === 'vix') {
    return {
      notes,
      warnings: [`The ${volIndex} itself cannot be traded: its futures usually stand above it.`],
    };
  }
  const isItsOwn =
    trade.product === 'variance-swap' && Math.abs((tenor ?? 0) - VIX_DAYS) <= NEAR_A_MONTH_DAYS;
  const warning = `The ${volIndex} is the strike of a plain ${VIX_DAYS}-day variance swap, so it only stands in for this trade's. A spread can allow for the difference.`;
  return { notes, warnings: isItsOwn ? [] : [warning] };
}
