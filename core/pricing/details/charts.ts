import type { Market, Smile } from '../../market/market.ts';
import { linspace } from '../../numerics/quadrature.ts';
import { clamp } from '../../numerics/search.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import { budgetOf, type TimerOption } from '../../products/timer.ts';
import { dayNumber, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Chart, Series } from '../details.ts';
import { localVolatility } from '../replication/corridor.ts';
import { smileAt, stripOf, totalVariance } from '../replication/static.ts';
import type { Law } from '../variance/law.ts';
import { openMove } from '../variance/outlook.ts';
import type { Holding } from './portfolio.ts';

type Mark = Chart['marks'][number];

const barriersOf = ({ rule }: RealisedLeg, axis: Mark['axis']): Mark[] =>
  [
    { axis, value: rule.lower, label: 'Lower barrier' },
    { axis, value: rule.upper, label: 'Upper barrier' },
  ].filter(({ value }) => value > 0 && value < Infinity);

/** Log-strikes from four deviations below the forward to three above. */
const strikeSpan = (smile: Smile, count: number): number[] =>
  linspace(-4, 3, count).map((z) => z * Math.min(stripOf(smile).deviation, 0.3));

export function weightsChart(
  { years, weight, range = [-Infinity, Infinity], straddles }: Holding,
  market: Market,
): Chart {
  const forward = market.forward(years);
  const ks = strikeSpan(smileAt(market, years), 141);
  const side = (name: string, sign: number): Series => ({
    name,
    kind: 'area',
    points: [...ks.filter((k) => sign * k > 1e-9), sign * 1e-9]
      .sort((a, b) => a - b)
      .map((k) => {
        const strike = forward * Math.exp(k);
        return { x: strike, y: k < range[0] || k > range[1] ? 0 : weight(k) / (forward * strike) };
      }),
  });
  const label = straddles ? `Forward, with ${(straddles / forward).toFixed(1)} straddles` : 'Forward';
  return {
    id: 'weights',
    title: 'Replicating options',
    xLabel: 'Strike (points)',
    yLabel: 'Units of the index per point of strike',
    series: [side('Puts', -1), side('Calls', 1)],
    marks: [{ axis: 'x', value: forward, label }],
  };
}

/** The closes so far and, while the trade lives, the band of one deviation about the forward. */
export function pathChart(leg: RealisedLeg, market: Market): Chart {
  const closes = leg.levels.map((y, i) => ({ x: dayNumber(leg.dates[i]), y }));
  const series: Series[] = closes.length > 1 ? [{ name: 'Fixings', kind: 'line', points: closes }] : [];
  if (leg.returnsLeft > 0) {
    const days = [
      ...new Set(linspace(0, 1, 13).map((t) => Math.round(t * t * leg.endYears * DAYS_PER_YEAR))),
    ];
    const ahead = (name: string, deviations: number): Series => ({
      name,
      kind: 'line',
      points: days.map((day) => {
        const years = day / DAYS_PER_YEAR;
        const y = market.forward(years) * Math.exp(deviations * Math.sqrt(totalVariance(market, years)));
        return { x: dayNumber(market.date) + day, y };
      }),
    });
    series.push(ahead('Forward', 0), ahead('One deviation up', 1), ahead('One deviation down', -1));
  }
  const marks = barriersOf(leg, 'y');
  const title = marks.length > 0 ? 'The index through the corridor' : 'The index';
  return { id: 'path', title, xLabel: 'Date', yLabel: 'Index (points)', xIsDate: true, series, marks };
}

/** Halfway through what is left of the trade. */
export function localVolatilityChart(leg: RealisedLeg, market: Market): Chart {
  const years = (leg.startYears + leg.endYears) / 2;
  const forward = market.forward(years);
  const points = strikeSpan(smileAt(market, years), 22).flatMap((k) => {
    const x = forward * Math.exp(0.75 * k);
    const y = localVolatility(market, x, years);
    return y === undefined ? [] : { x, y };
  });
  return {
    id: 'local-variance',
    title: 'Local volatility at half term',
    xLabel: 'Index (points)',
    yLabel: 'Strike of a narrow, short corridor (vol points)',
    series: [{ name: 'Local volatility', kind: 'line', points }],
    marks: barriersOf(leg, 'x'),
  };
}

/** `expected` is the exercise date of a timer that still runs. */
export function budgetChart(timer: TimerOption, leg: RealisedLeg, market: Market, expected?: IsoDate): Chart {
  const left = (squares: number): number => clamp(100 * (1 - squares / budgetOf(timer)), 0, 100);
  const points = leg.runningSquares.map((squares, i) => ({ x: dayNumber(leg.dates[i]), y: left(squares) }));
  const series: Series[] = points.length > 1 ? [{ name: 'So far', kind: 'area', points }] : [];
  const marks: Mark[] = [];
  if (expected !== undefined) {
    const today = dayNumber(market.date);
    const used = (leg.accrued?.squares ?? 0) + openMove(leg, market) ** 2;
    const ahead = [...new Set(linspace(today, dayNumber(expected), 25).map(Math.round))].map((x) => {
      const toCome =
        totalVariance(market, (x - today) / DAYS_PER_YEAR) - totalVariance(market, leg.startYears);
      return { x, y: left(used + Math.max(toCome, 0)) };
    });
    series.push({ name: 'On the variance curve', kind: 'line', points: ahead });
    marks.push({ axis: 'x', value: dayNumber(expected), label: 'Expected exercise' });
  }
  return {
    id: 'budget',
    title: 'The budget running down',
    xLabel: 'Date',
    yLabel: 'Budget left (%)',
    xIsDate: true,
    series,
    marks,
  };
}

const TAIL = 0.002;

/** `law` is of a volatility in points. Its far tails are left out. */
export function densitySeries(name: string, { values, masses }: Law): Series {
  const points = [];
  let below = masses[0];
  for (let i = 1; i < values.length - 1 && below < 1 - TAIL; i++) {
    below += masses[i];
    const cell = (values[i + 1] - values[i - 1]) / 2;
    if (below > TAIL / 4 && cell > 0) points.push({ x: values[i], y: (100 * masses[i]) / cell });
  }
  return { name, kind: 'area', points };
}

export const lawChart = (of: string, series: readonly Series[], strike?: number): Chart => ({
  id: 'law',
  title: `Implied law of ${of}`,
  xLabel: `${of[0].toUpperCase()}${of.slice(1)} (vol points)`,
  yLabel: 'Probability (% a vol point)',
  series,
  marks: strike === undefined ? [] : [{ axis: 'x', value: strike, label: 'Strike' }],
});
