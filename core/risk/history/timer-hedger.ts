/** Bick's hedge of a timer call: Black's delta, with the budget that is left in place of σ²(T − t). */
import { variationAhead } from '../../models/heston/transform.ts';
import { black } from '../../numerics/black.ts';
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import { fromPoints } from '../../units.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { type DailyPath, type HedgedPath, type Hedger, REBALANCING_DAYS } from './hedged-path.ts';
import { type Simulation } from './settings.ts';

/** Paths run until they are expected to have spent the budget this many times, or for ten years. */
const BUDGETS_COVERED = 10;
const LONGEST_DAYS = 10 * TRADING_DAYS_PER_YEAR;

function daysToSpend(simulation: Simulation, variance: number): number {
  for (let days = 21; days < LONGEST_DAYS; days += 21) {
    const { floor, slope } = variationAhead(simulation, days / TRADING_DAYS_PER_YEAR);
    if (floor + slope * simulation.v0 >= variance) return days;
  }
  return LONGEST_DAYS;
}

export function timerHedger(simulation: Simulation): Hedger {
  const budget = (fromPoints(simulation.budgetVol) ** 2 * simulation.days) / TRADING_DAYS_PER_YEAR;
  const strike = simulation.strike / 100;
  const days = daysToSpend(simulation, BUDGETS_COVERED * budget);
  const valueOf = (level: number, left: number): number =>
    black('call', level, strike, Math.sqrt(Math.max(left, 0)));
  const price = valueOf(1, budget);

  function hedge({ logLevels }: DailyPath): HedgedPath {
    const deltas = REBALANCING_DAYS.map(() => 0);
    const gains = REBALANCING_DAYS.map(() => 0);
    let [left, level, cubic, lastDay] = [budget, 1, 0, 0];
    for (let day = 0; day < days && left > 0; day++) {
      const deviation = Math.sqrt(left);
      const d2 = Math.log(level / strike) / deviation - deviation / 2;
      const delta = normalCdf(d2 + deviation);
      const move = logLevels[day + 1] - logLevels[day];
      const next = Math.exp(logLevels[day + 1]);
      for (const [i, every] of REBALANCING_DAYS.entries()) {
        if (day % every === 0) deltas[i] = delta;
        gains[i] += deltas[i] * (next - level);
      }
      if (move * move < left) {
        // The squared return is paid for out of the budget, so the day's error begins at the cube.
        const vega = (strike * normalDensity(d2)) / (2 * deviation);
        cubic += (vega * move ** 3 * (1 + (2 * d2) / deviation)) / 3;
      } else {
        lastDay = valueOf(next, 0) - valueOf(level, left) - delta * (next - level);
      }
      left -= move * move;
      level = next;
    }
    const payoff = valueOf(level, left);
    const errors = gains.map((gain) => payoff - price - gain);
    return { payoff, errors, parts: [cubic, lastDay], unfinished: left > 0 };
  }
  return { days, price, parts: ['Cubic term', 'Last day, past the budget'], hedge };
}
