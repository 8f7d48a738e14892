import type { Market, Slice } from '../../market/market.ts';
import { readerOf, type Design } from '../../models/joint/reader.ts';
import type { Family, FamilyKind } from '../../models/joint/file.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { addDays, type IsoDate } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import type { SelectedQuotes, SelectedSlice } from '../quotes.ts';
import { vixSmileOf } from './basis.ts';
import { optionFamily } from './options.ts';
import type { TenorDate } from './prior.ts';

const MASS_TOLERANCE = 1e-6;
/** Over the log contract. */
const LOG_CONTRACT_TOLERANCE = 0.02;
/** Over the root mean square of what a condition sets to nil. */
const CONDITION_TOLERANCE = 0.03;
/** Where a condition's knots lie in the prior's law of its state. */
const QUANTILES = [0.005, 0.06, 0.3, 0.7, 0.94, 0.995];
/** The knots come from paths of their own, so that every seed meets the same conditions. */
const PILOT = { seed: 0x9e3779b9, blocks: 16 };

const familyOf = (
  kind: FamilyKind,
  date: IsoDate,
  targets: number[] = [],
  tolerances: number[] = [],
): Family => ({
  kind,
  date,
  knots: [],
  targets,
  tolerances,
  multipliers: targets.map(() => 0),
});

/** Gives each condition its knots and tolerances, from the prior's paths. */
function placeConditions(design: Omit<Design, 'families'>, conditions: readonly Family[]): Family[] {
  const reader = readerOf({ ...design, seed: PILOT.seed, families: [...conditions] });
  const paths = PILOT.blocks * BLOCK_PATHS;
  const seen = conditions.map(() => ({ states: new Float64Array(paths), amounts: new Float64Array(paths) }));
  for (let block = 0; block < PILOT.blocks; block++) {
    reader.draw(block);
    conditions.forEach((condition, i) => {
      const { state, amount } = reader.read(condition);
      seen[i].states.set(state, block * BLOCK_PATHS);
      seen[i].amounts.set(amount, block * BLOCK_PATHS);
    });
  }
  return conditions.map((condition, i) => {
    const states = seen[i].states.sort();
    const found = [...new Set(QUANTILES.map((share) => states[Math.floor(share * paths)]))];
    // A state that never moves, as with no volatility of variance, leaves one condition on the mean.
    const knots = found.length > 1 ? found : [found[0], found[0] + 1];
    const size = seen[i].amounts.reduce((sum, amount) => sum + Math.abs(amount), 0) / paths;
    const nil = knots.map(() => 0);
    return {
      ...condition,
      knots,
      targets: nil,
      tolerances: knots.map(() => CONDITION_TOLERANCE * size),
      multipliers: nil,
    };
  });
}

const listedQuotes = (slices: readonly Slice[], { expiry, settlement }: SelectedSlice): Slice['quotes'] =>
  slices.find((slice) => slice.expiry === expiry && slice.settlement === settlement)?.quotes ?? [];

/** Everything that the weights must meet. */
export function familiesOf(
  market: Market,
  quotes: SelectedQuotes,
  dates: readonly TenorDate[],
  design: Omit<Design, 'families'>,
): Family[] {
  const surface = market.surface();
  const logContracts = dates.map(({ date, years }) => {
    const tolerance = LOG_CONTRACT_TOLERANCE * surface.strip(years);
    return familyOf('log-contract', date, [surface.strip(years), 0], [tolerance, tolerance / 4]);
  });
  const drifts = dates
    .slice(0, -1)
    .flatMap(({ date }) => [familyOf('drift-by-level', date), familyOf('drift-by-variance', date)]);
  const windows = quotes.vix.flatMap(({ expiry }) =>
    (['window-return', 'window-variance'] as const).map((kind) => ({
      ...familyOf(kind, expiry),
      until: addDays(expiry, VIX_DAYS),
    })),
  );
  const conditions = [...drifts, ...windows];
  return [
    familyOf('mass', dates[0].date, [1], [MASS_TOLERANCE]),
    ...quotes.index.map((slice) =>
      optionFamily(
        'index',
        slice,
        listedQuotes(market.slices(), slice),
        surface.smile(slice.years, slice.settlement),
      ),
    ),
    // Far VIX calls trade at their least tick, and would ask for a tail that no sample holds.
    ...quotes.vix.map((slice) => optionFamily('vix', slice, [], vixSmileOf(market, slice))),
    ...logContracts,
    ...(conditions.length > 0 ? placeConditions(design, conditions) : []),
  ];
}
