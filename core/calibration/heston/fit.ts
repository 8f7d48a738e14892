import { HESTON_PARAMETERS, type HestonFile, type HestonParameters } from '../../models/heston/parameters.ts';
import { leastSquares, type LeastSquaresFit } from '../../numerics/least-squares.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import { toPoints } from '../../units.ts';
import { parameterSpecs, searchRange, type SearchRange } from '../parameters.ts';
import type { Fitted, Problem } from '../problem.ts';
import type { SelectedSlice } from '../quotes.ts';
import { type Evaluation, objectiveOf } from './objective.ts';

/** Errors of a price on a unit forward at one year: while starts are compared, and in the fit itself. */
const ROUGH = 1e-5;
const FINE = 1e-8;
const SCOUTED_EXPIRIES = 6;
const SCOUTED_QUOTES = 8;

/** The search runs in the logarithms of all but ρ, where the valley of κθ is straight. */
const isLogarithmic = (index: number): boolean => HESTON_PARAMETERS[index] !== 'rho';
const toSearch = (value: number, index: number): number => (isLogarithmic(index) ? Math.log(value) : value);

function fromSearch(x: readonly number[], ranges: readonly SearchRange[]): HestonParameters {
  const [v0, kappa, theta, xi, rho] = ranges.map(({ lower, upper }, i) => {
    if (x[i] <= toSearch(lower, i)) return lower;
    if (x[i] >= toSearch(upper, i)) return upper;
    return clamp(isLogarithmic(i) ? Math.exp(x[i]) : x[i], lower, upper);
  });
  return { v0, kappa, theta, xi, rho };
}

function search(
  objective: (parameters: HestonParameters) => Evaluation,
  ranges: readonly SearchRange[],
  start: readonly number[],
  limits: { maxSteps: number; tolerance: number },
  onStep?: (rmse: number) => void,
): LeastSquaresFit {
  let last: Evaluation;
  return leastSquares({
    ...limits,
    start,
    lower: ranges.map(({ lower }, i) => toSearch(lower, i)),
    upper: ranges.map(({ upper }, i) => toSearch(upper, i)),
    residuals: (x) => (last = objective(fromSearch(x, ranges))).residuals,
    jacobian(x) {
      onStep?.(last.rmse);
      return last.columns.map((column, i) => {
        const factor = isLogarithmic(i) ? Math.exp(x[i]) : 1;
        for (let row = 0; row < column.length; row++) column[row] *= factor;
        return column;
      });
    },
  });
}

/** The middles of at most `most` equal runs, or the ends and what lies evenly between them. */
function spaced<T>(all: readonly T[], most: number, withEnds: boolean): T[] {
  if (all.length <= most) return [...all];
  const share = (i: number): number => (withEnds ? i / (most - 1) : (i + 0.5) / most);
  return Array.from({ length: most }, (_, i) => all[Math.round(share(i) * (all.length - 1))]);
}

/** A few quotes that weigh as their expiries do. */
const thinned = (slices: readonly SelectedSlice[]): SelectedSlice[] =>
  spaced(slices, SCOUTED_EXPIRIES, true).map((slice) => {
    const kept = spaced(slice.quotes, SCOUTED_QUOTES, false);
    const factor = Math.sqrt(slice.quotes.length / kept.length);
    return { ...slice, quotes: kept.map((quote) => ({ ...quote, weight: factor * quote.weight })) };
  });

/** Starts read off the smiles, with slow and with fast mean reversion; then the user's, if there is one. */
function startsOf({ quotes: { index }, settings }: Problem, ranges: readonly SearchRange[]): number[][] {
  const volAt = ({ quotes }: SelectedSlice, k: number): number =>
    interpolate(
      quotes.map((quote) => quote.k),
      quotes.map(({ midVol }) => midVol),
      k,
    );
  const [near, far] = [index[0], index[index.length - 1]];
  const rho = volAt(far, -0.1) >= volAt(far, 0.1) ? -0.65 : 0.3;
  const [nearVol, farVol] = [volAt(near, 0), 1.15 * volAt(far, 0)];
  const read = [1.5, 8].map((kappa) => [
    nearVol ** 2,
    kappa,
    farVol ** 2,
    2.5 * farVol * Math.sqrt(kappa),
    rho,
  ]);
  const given = HESTON_PARAMETERS.some((name) => name in settings.start)
    ? [ranges.map(({ start }) => start)]
    : [];
  return [...given, ...read].map((start) => start.map(toSearch));
}

/** Fits Heston to the index options: every start on a few quotes, then the best of them on all. */
export function fitHeston(problem: Problem, run: Run): Fitted<HestonFile> {
  const { settings, quotes } = problem;
  const ranges = parameterSpecs(settings).map((spec) => searchRange(spec, settings));
  const few = objectiveOf(thinned(quotes.index), false, ROUGH);
  run.progress({ stage: 'Comparing starts', fraction: 0 });
  const best = startsOf(problem, ranges)
    .map((start) => search(few, ranges, start, { maxSteps: 25, tolerance: 1e-3 }))
    .reduce((chosen, other) => (other.cost < chosen.cost ? other : chosen));

  const all = objectiveOf(quotes.index, (settings.weights ?? 'volatility') === 'volatility', FINE);
  let left = 0.7;
  const fit = search(all, ranges, best.x, { maxSteps: 100, tolerance: 1e-6 }, (rmse) =>
    run.progress({ stage: 'Fitting index options', fraction: 1 - (left *= 0.7), error: toPoints(rmse) }),
  );
  if (!Number.isFinite(fit.cost)) {
    throw new Refusal(
      'Heston cannot price these quotes inside the bounds and locks given. Loosen them.',
      'bounds',
    );
  }
  const isLocked = (name: string): boolean =>
    ranges.some((range) => range.name === name && range.lower === range.upper);
  const warnings = [
    !fit.converged &&
      `The search stopped after ${fit.steps} steps while the error was still falling. Run it again from this result.`,
    quotes.index.length < 3 &&
      !(isLocked('kappa') || isLocked('theta')) &&
      'Fewer than three expiries cannot tell kappa, theta and v0 apart, so other maturities are not to be trusted. Add expiries, or lock kappa and theta.',
  ].filter((warning) => warning !== false);
  return { file: { model: 'heston', ...fromSearch(fit.x, ranges) }, warnings };
}
