import { percent } from '../../figures.ts';
import type { Market } from '../../market/market.ts';
import { budgetOf } from '../../products/timer.ts';
import { currencyOf } from '../../products/trade.ts';
import { addDays } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Step } from '../result.ts';
import type { ModelEstimate } from './estimate.ts';
import { errorRatio, fairStrikeOf, OPTION_ERROR, STRIKE_ERROR } from './reading.ts';
import { type Moments, type Sample, sampleOf } from './sample.ts';
import { Output } from './sampler.ts';
import { DEFAULT_SEED, type Setting, type Simulation } from './simulate.ts';
import { capOf } from './worlds.ts';

/** With fewer paying paths than this, the error itself is a guess. */
const FEW_PATHS = 100;
const MANY_UNFINISHED = 0.05;
const FEW_DAYS = 10;
/** Of a timer's budget. Daily returns without jumps overshoot by about two days' variance, which is usually less. */
const LARGE_OVERSHOOT = 0.1;

function sampleWarnings(
  { order, heavyTailed }: Simulation,
  sample: Sample,
  { options, weighting }: Setting,
): string[] {
  if (options.quick) return [];
  const warnings: string[] = [];
  const paying = Math.max(Math.round(sample.mean(Output.paying) * sample.effectivePaths), 0);
  if (!order.strikes && paying < FEW_PATHS) {
    warnings.push(
      `Only about ${paying} of ${sample.paths} paths pay anything, so the value and its standard error are rough.`,
    );
  }
  if (weighting && (options.paths !== undefined || options.seed !== undefined)) {
    warnings.push(
      "The model's weights belong to its own paths, so the paths and seed asked for are not used. Calibrate again to change them.",
    );
  } else if (!weighting && !heavyTailed && options.paths === undefined && errorRatio(order, sample) > 1) {
    const limit = order.strikes
      ? `${STRIKE_ERROR} points`
      : `${100 * OPTION_ERROR}% of an at-the-money option`;
    warnings.push(
      `After ${sample.paths} paths the standard error is still above ${limit}. Ask for more paths to lower it.`,
    );
  }
  return warnings;
}

/** What a finished simulation says. `settled` holds the value in each world where a shift has ended the trade. */
export function conclusionOf(
  simulation: Simulation,
  settled: readonly (number | undefined)[],
  setting: Setting,
  market: Market,
): ModelEstimate {
  const { order, moments } = simulation;
  const { options, weighting } = setting;
  const sample = sampleOf(simulation.total as Moments);
  const [today, ...shifted] = moments.map((one) => one && sampleOf(one).mean(Output.value));
  const presentValue = sample.mean(Output.value);
  const valueError = sample.error([Output.value, 1]);
  const fair = fairStrikeOf(order, sample);
  const warnings = sampleWarnings(simulation, sample, setting);
  if (order.strikes && !fair) warnings.push('No strike makes this swap worth nothing on the paths drawn.');

  const explain: Step[] = [
    { name: 'engine', label: 'Engine', value: weighting ? 'Simulation on weighted paths' : 'Simulation' },
    { name: 'paths', label: 'Paths', value: sample.paths },
    weighting
      ? { name: 'effectivePaths', label: 'Effective paths', value: Math.round(sample.effectivePaths) }
      : { name: 'controlVariates', label: 'Control variates', value: sample.controls },
    { name: 'seed', label: 'Seed', value: weighting?.seed ?? options.seed ?? DEFAULT_SEED },
    {
      name: 'valueError',
      label: 'Standard error of the value',
      value: valueError,
      unit: currencyOf(order.trade),
    },
  ];
  if (order.trade.product === 'timer-option') {
    const [years, unfinished] = [sample.mean(Output.years), sample.mean(Output.unfinished)];
    const overshoot = sample.mean(Output.overshoot);
    explain.push(
      { name: 'overshoot', label: 'Expected overshoot of the last fixing', value: overshoot },
      { name: 'expectedLife', label: 'Expected time to exercise', value: years, unit: 'years' },
      {
        name: 'expectedExercise',
        label: 'Expected exercise date',
        value: addDays(market.date, Math.round(years * DAYS_PER_YEAR)),
      },
    );
    const share = overshoot / budgetOf(order.trade);
    if (share > LARGE_OVERSHOOT) {
      warnings.push(
        `The last return passes the budget by ${percent(share)} of it on average, as a jump or a long period between fixings does. The holder keeps that move, so the value is above Black's on the budget, and rests on the model's largest returns.`,
      );
    }
    if (setting.shifts.length > 0 && !options.quick) {
      warnings.push(
        `A small shift moves a timer's exercise by whole days, so its simulated gamma and theta are rough: theta is uncertain by about ${Number(valueError.toPrecision(2))} ${currencyOf(order.trade)}.`,
      );
    }
    if (order.trade.observation === 'continuous' && years * DAYS_PER_YEAR < FEW_DAYS) {
      warnings.push(
        'Continuous observation is simulated by the day, which is coarse for a timer this near its exercise.',
      );
    }
    if (unfinished > MANY_UNFINISHED) {
      warnings.push(
        `${Math.round(100 * unfinished)}% of the paths end before the budget is spent, and are completed by Black's formula at their own pace. Give a last date to avoid that.`,
      );
    }
  }
  return {
    presentValue,
    fairStrike: fair?.strike,
    standardError: fair?.error ?? valueError,
    capValue: capOf(order.trade) === undefined ? undefined : presentValue - sample.mean(Output.uncapped),
    shifted: shifted.map((value, w) => settled[w + 1] ?? presentValue + ((value ?? NaN) - (today ?? NaN))),
    explain,
    warnings,
  };
}
