import { attempt } from '../market/lazy.ts';
import type { Market } from '../market/market.ts';
import { countAtOrBelow } from '../numerics/search.ts';
import { expiriesFor, OPTION_MULTIPLIER, type Position, positionsOf } from '../pricing/details/orders.ts';
import { portfolioOf } from '../pricing/details/portfolio.ts';
import type { Setting } from '../pricing/pricer.ts';
import type { EuropeanOption } from '../products/european.ts';
import { signOf } from '../products/terms.ts';
import type { Trade } from '../products/trade.ts';
import { Refusal, unlessRefused } from '../refusal.ts';
import type { Run } from '../run.ts';
import type { IsoDate } from '../time/date.ts';
import type { Settlement } from '../time/moment.ts';
import { bookTask, inBatches } from './batches.ts';
import { type LeftOut, settingOf, type SmileOptions } from './positions.ts';

/** Listed options that the book is long, or short where `contracts` is negative. The hedge is the opposite. */
export interface StripLine {
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
  readonly strike: number;
  /** The one that is out of the money: the other differs from it by a forward. */
  readonly type: 'call' | 'put';
  /** Not rounded, so that small holdings add up. */
  readonly contracts: number;
  /** At mid. */
  readonly value: number;
}

export interface NetStrip {
  readonly lines: StripLine[];
  readonly leftOut: LeftOut[];
  readonly warnings: string[];
}

/** An option between two listed strikes is the mix of them that pays the same at both. */
function optionPositions(option: EuropeanOption, { contract, market }: Setting): Position[] {
  const [years] = contract.times();
  const expiries = expiriesFor(market, years, option.settlement ?? 'PM');
  return expiries.map(([slice, share]) => {
    const strikes = slice.quotes.map(({ strike }) => strike);
    if (option.strike < strikes[0] || option.strike > strikes[strikes.length - 1]) {
      throw new Refusal('Its strike lies beyond the quoted ones.');
    }
    const upper = Math.min(countAtOrBelow(strikes, option.strike), strikes.length - 1);
    const above = (option.strike - strikes[upper - 1]) / (strikes[upper] - strikes[upper - 1]);
    // A lone expiry is scaled to a swap's variance. An option's vega goes with the root of that.
    const units =
      signOf(option) * (option.quantity ?? 1) * (expiries.length === 1 ? Math.sqrt(share) : share);
    const outside = strikes.map((_, i) =>
      i === upper ? units * above : i === upper - 1 ? units * (1 - above) : 0,
    );
    return { slice, outside, inside: strikes.map(() => 0) };
  });
}

function positionsOfTrade(trade: Trade, setting: Setting): { positions: Position[]; vegaOnly?: boolean } {
  if (setting.contract.settled) return { positions: [] };
  if (trade.product === 'european-option') return { positions: optionPositions(trade, setting) };
  const portfolio = portfolioOf(trade, setting);
  if (!portfolio) throw new Refusal("No fixed strip of the index's options replicates this product.");
  const positions = portfolio.holdings.flatMap((holding) =>
    positionsOf(holding, setting.market, trade.settlement ?? 'PM'),
  );
  if (!positions.every(({ outside }) => outside.every(Number.isFinite)))
    throw new Refusal('Its strip has no finite weights.');
  return { positions, vegaOnly: portfolio.vegaOnly };
}

/** Units of the index, by slice and then by quote. */
const emptyUnits = (market: Market): number[][] => market.slices().map(({ quotes }) => quotes.map(() => 0));

export const stripTask = bookTask('strip', (trades, market, { options }: { options: SmileOptions }) => {
  const held = { units: emptyUnits(market), leftOut: [] as LeftOut[], vegaOnly: 0 };
  for (const trade of trades) {
    const own = attempt(() => positionsOfTrade(trade, settingOf(trade, market, options)));
    if (own instanceof Refusal) {
      held.leftOut.push({ id: trade.id, reason: own.message });
      continue;
    }
    if (own.vegaOnly) held.vegaOnly += 1;
    for (const { slice, outside, inside } of own.positions) {
      const units = held.units[market.slices().indexOf(slice)];
      outside.forEach((more, i) => (units[i] += more + inside[i]));
    }
  }
  return held;
});

/** What is left where two trades cancel. */
const DUST_CONTRACTS = 1e-6;

/** The listed options that replicate the trades of one sub-book, its own European options among them. */
export async function netStrip(
  trades: readonly Trade[],
  market: Market,
  options: SmileOptions,
  run: Run,
): Promise<NetStrip> {
  if (!unlessRefused(() => market.slices())?.some(({ quotes }) => quotes.length > 1)) {
    const warning = `This market lists no ${market.underlying} options to hold. Load a chain to see the strip.`;
    return { lines: [], leftOut: [], warnings: [warning] };
  }
  const units = emptyUnits(market);
  const leftOut: LeftOut[] = [];
  let vegaOnly = 0;
  await inBatches(
    trades,
    market,
    { task: stripTask, settings: { options }, stage: 'Netting strips', size: 64 },
    run,
    (held) => {
      held.units.forEach((row, slice) => row.forEach((more, i) => (units[slice][i] += more)));
      leftOut.push(...held.leftOut);
      vegaOnly += held.vegaOnly;
    },
  );
  const lines = market.slices().flatMap(({ expiry, settlement, discount, quotes }, slice) =>
    quotes.map(({ strike, type, bid, ask }, i) => ({
      expiry,
      settlement,
      strike,
      type,
      contracts: units[slice][i] / OPTION_MULTIPLIER,
      value: (units[slice][i] * discount * (bid + ask)) / 2,
    })),
  );
  const matched =
    vegaOnly === 1
      ? 'One trade that is not linear in variance enters'
      : `${vegaOnly} trades that are not linear in variance enter`;
  return {
    lines: lines.filter(({ contracts }) => Math.abs(contracts) > DUST_CONTRACTS),
    leftOut,
    warnings: vegaOnly > 0 ? [`${matched} the strip as a variance swap of the same vega.`] : [],
  };
}
