import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Surface } from '#core/market/market.ts';
import { hestonModel } from '#core/models/heston/model.ts';
import { integrate, linspace } from '#core/numerics/quadrature.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { addDays } from '#core/time/date.ts';
import { yearsUntil } from '#core/time/moment.ts';
import { flatMarket, inDays } from '../core/pricing/fixtures.ts';
import { byTurns, duration, faster, HESTON, median, oneRun, onPool, type Row, timed } from './measure.ts';
import { peer, peerReplication } from './peer.ts';

/** A year has this many fixings. The engine draws a few more, which are not counted. */
const STEPS = 251;
const PATHS = { ours: 262_144, peer: 8192 };

/** An at-the-money straddle, which goes through the simulation engine but has a Fourier price. */
export const STRADDLE = { id: 'S', product: 'forward-start-straddle', maturity: inDays(365) } as const;
export const unitMarket = () => flatMarket({ spot: 1 }).data;

export async function simulationRows(runs: number): Promise<Row[]> {
  const exact = 2 * hestonModel(HESTON).indexSmile!(1).outOfTheMoney([0]).prices[0];
  const input = {
    data: unitMarket(),
    trades: [STRADDLE],
    options: { model: HESTON, greeks: false, paths: PATHS.ours },
  };
  const on = (price: (given: typeof input) => Promise<unknown[]>) => async (turn: number) => {
    const { ms, output } = await timed(oneRun(turn), () => price(input));
    return { ms, ...(output[0] as Valuation) };
  };
  const [one, two] = await onPool(1, (alone) =>
    onPool(2, (both) => byTurns(runs, on(alone.pricing.price), on(both.pricing.price))),
  );
  const theirs = peer('simulation', { parameters: HESTON, days: 365, steps: STEPS, paths: PATHS.peer, runs });
  const rate = (paths: number, ms: number) =>
    `${((paths * STEPS) / ms / 1000).toFixed(1)} million steps a second`;
  const misses = (value: number, error: number) => Math.abs(value - exact) / error;
  const off = (value: number, error: number) =>
    `${misses(value, error).toFixed(1)} standard errors from Fourier`;
  const isSame = one.presentValue === two.presentValue;
  return [
    {
      work: 'Heston simulation (QE), one thread',
      ours: `${rate(PATHS.ours, one.ms)}; ${off(one.presentValue, one.standardError!)}`,
      peer: theirs && `${rate(PATHS.peer, theirs.ms)}; ${off(theirs.straddle, theirs.error)}`,
      ...faster(
        one.ms / PATHS.ours,
        theirs && theirs.ms / PATHS.peer,
        15,
        misses(one.presentValue, one.standardError!) < 4,
      ),
    },
    {
      work: 'The same, two threads against one',
      ours: `${rate(PATHS.ours, two.ms)}; ${isSame ? 'the same' : 'other'} digits`,
      ...faster(two.ms, one.ms, 1.7, isSame),
    },
  ];
}

/** The swap's strike by fine quadrature of the smile, which neither side uses. */
function referenceStrike(surface: Surface, years: number) {
  const smile = surface.smile(years);
  const scale = smile.vol(0) * Math.sqrt(years);
  const weighted = (x: number) => {
    const k = scale * Math.sinh(x);
    return smile.outOfTheMoney(k) * Math.exp(-k) * scale * Math.cosh(x);
  };
  return 100 * Math.sqrt((2 * (integrate(weighted, -5, 0, 24) + integrate(weighted, 0, 4, 24))) / years);
}

/** The peer's strikes lie this many deviations apart, which holds its own error to a few hundredths of a point. */
const STRIP = { step: 0.15, puts: 100, calls: 30 };

export async function swapRows(data: MarketData, runs: number): Promise<Row[]> {
  const days = Array.from({ length: 1000 }, (_, i) => 14 + i);
  const trades = days.map((day) => ({
    id: `${day}`,
    product: 'variance-swap',
    observation: 'continuous',
    maturity: addDays(data.date, day),
    strike: 20,
    vegaNotional: 100_000,
  }));
  // A new market each run: its surface is fitted, but it remembers no maturity.
  const prepare = () => {
    const market = buildMarket(data);
    market.warnings();
    return market;
  };
  const { ms, output } = await timed({ runs, warmUps: 4, prepare }, (market) =>
    priceTrades(trades, market, { greeks: false }),
  );

  const surface = prepare().surface();
  const strikes = linspace(-5, 2, 1401).map(Math.exp);
  const nodes = [
    ...new Set([
      ...surface.nodes.map((years) => Math.max(Math.round(365 * years), 1)),
      ...days.filter((day) => day % 30 === 23),
    ]),
  ].sort((a, b) => a - b);
  const swaps = days.map((day) => {
    const step = STRIP.step * surface.smile(day / 365).vol(0) * Math.sqrt(day / 365);
    const wing = (count: number, side: number) =>
      Array.from({ length: count }, (_, i) => Math.exp(side * step * i));
    return { days: day, puts: wing(STRIP.puts, -1), calls: wing(STRIP.calls, 1) };
  });
  const smiles = nodes.map((day) => surface.smile(day / 365));
  const vols = strikes.map((strike) => smiles.map((smile) => smile.vol(Math.log(strike))));
  const theirs = peerReplication({ days: nodes, strikes, vols, swaps, runs });

  const checked = [...days.keys()].filter((i) => i % 20 === 0);
  const gap = (fair: number[], yearsOf: (i: number) => number) =>
    median(checked.map((i) => Math.abs(fair[i] - referenceStrike(surface, yearsOf(i)))));
  const ourGap = gap(
    output.map((result) => (result as Valuation).fairStrike!),
    (i) => yearsUntil(data, trades[i].maturity),
  );
  const say = (points: number) => `median error ${points.toFixed(4)} points`;
  return [
    {
      work: '1,000 variance swaps of different maturities',
      ours: `${duration(ms)}; ${say(ourGap)}`,
      peer:
        theirs &&
        `${duration(theirs.ms)}; ${say(gap(theirs.strikes, (i) => days[i] / 365))} (${theirs.setting})`,
      ...faster(ms, theirs?.ms, 20, ourGap < 0.01),
    },
  ];
}
