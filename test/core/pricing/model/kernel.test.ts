import { expect, it } from 'vitest';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { controlsOf } from '#core/pricing/model/controls.ts';
import { fixingsOf, stageOf } from '#core/pricing/model/fixings.ts';
import { columnsOf } from '#core/pricing/model/grid.ts';
import { newOutcomes, observeAccrual, observePathByPath } from '#core/pricing/model/outcomes.ts';
import { planOf } from '#core/pricing/model/plan.ts';
import { loadTable } from '#core/pricing/model/table.ts';
import { contractsOf, worldsOf } from '#core/pricing/model/worlds.ts';
import { parseTrade } from '#core/products/parse.ts';
import { budgetOf } from '#core/products/timer.ts';
import { inDays } from '../fixtures.ts';
import { GAUSSIAN, HESTON, market } from './models.ts';

function setUp(terms: object, file = GAUSSIAN) {
  const trade = parseTrade({ id: 'T', maturity: inDays(60), ...terms });
  const worlds = worldsOf(market, file, [{ spot: 0.01 }]);
  const contract = contractsOf(trade, worlds)[1];
  const stage = stageOf(
    worlds[1],
    columnsOf(planOf(trade, contract, market, () => Infinity).grid, market, 0),
  );
  const fixings = fixingsOf(contract, stage);
  const budget = trade.product === 'timer-option' ? budgetOf(trade) : Infinity;
  const generate = stage.world.model.paths({ ...stage.request, seed: 5 });
  return {
    trade,
    contract,
    stage,
    fixings,
    generate,
    observe: observeAccrual(contract, stage, fixings, budget),
  };
}

const swap = { strike: 20, vegaNotional: 1 };
const corridor = { product: 'conditional-variance-swap', ...swap, lower: 4850, upper: 5100 };
const timer = { product: 'timer-option', type: 'call', strike: 5000, budgetVol: 20, horizon: 0.2 };
const PRODUCTS = [
  { product: 'variance-swap', ...swap },
  { product: 'variance-swap', ...swap, meanAdjusted: true },
  { product: 'gamma-swap', ...swap, meanAdjusted: true },
  ...['previous', 'last', 'both', 'clamped'].map((test) => ({ ...corridor, test })),
  { product: 'target-volatility-option', type: 'put', strike: 5000, targetVol: 15 },
  timer,
];
const TERMS = [{}, { returns: 'simple' }, { observation: 'weekly' }, { observation: 'continuous' }].flatMap(
  (terms) => [-21, 0, 14].map((days) => ({ ...terms, start: inDays(days) })),
);

it.each(PRODUCTS)("the kernel accrues as the contract's own payoff does: %o", (product) => {
  for (const terms of TERMS) {
    const { contract, stage, fixings, generate, observe } = setUp({ ...product, ...terms });
    const [table, fast, plain] = [loadTable(generate(0)), newOutcomes(), newOutcomes()];
    observe(table, fast);
    observePathByPath(contract, stage, fixings)(table, plain);
    for (const name of ['floating', 'weight', 'step'] as const) {
      expect(Math.max(...fast[name].map((value, p) => Math.abs(value - plain[name][p])))).toBeLessThan(1e-8);
    }
  }
});

it.each([
  ['a timer', timer, HESTON, 7],
  ['a timer under jumps', timer, GAUSSIAN, 4],
  ['a forward start', { product: 'volatility-swap', ...swap, start: inDays(20) }, HESTON, 5],
  ['a cliquet', { product: 'reverse-cliquet', notional: 1, coupon: 0.2, resets: 'monthly' }, GAUSSIAN, 2],
])('every control variate of %s has no mean', (_, terms, file, count) => {
  const { trade, contract, stage, fixings, generate, observe } = setUp(terms, file);
  const controls = controlsOf(trade, contract, stage, fixings);
  expect(controls).toHaveLength(count);
  const [sums, squares, outcomes] = [controls.map(() => 0), controls.map(() => 0), newOutcomes()];
  for (let block = 0; block < 200; block++) {
    const table = loadTable(generate(block));
    observe(table, outcomes);
    controls.forEach((control, i) => {
      control(table, outcomes, table.sample[0]);
      for (let p = 0; p < BLOCK_PATHS; p++) {
        sums[i] += table.sample[0][p];
        squares[i] += table.sample[0][p] ** 2;
      }
    });
  }
  sums.forEach((sum, i) => expect(Math.abs(sum)).toBeLessThan(4 * Math.sqrt(squares[i])));
});
