import { jumpVariance } from '../../models/cont-kokholm/dynamics.ts';
import { factorsOf } from '../../models/cont-kokholm/factors.ts';
import type { ContKokholmFile } from '../../models/cont-kokholm/file.ts';
import { DEFAULT_SAMPLING } from '../../models/cont-kokholm/mixing.ts';
import { contKokholmModel } from '../../models/cont-kokholm/model.ts';
import type { Run } from '../../run.ts';
import type { Fitted, Problem } from '../problem.ts';
import { fitIndexDynamics } from './index-step.ts';
import { LARGEST_JUMP_SHARE } from './interval.ts';
import { fitVarianceDynamics } from './vix-step.ts';

function warningsOf(file: ContKokholmFile): string[] {
  const factors = factorsOf(file);
  const warnings: string[] = [];
  const saturated = file.intervals.filter(
    ({ b, forwardVariance }) => jumpVariance(factors, b) >= (LARGEST_JUMP_SHARE - 1e-6) * forwardVariance,
  );
  if (saturated.length > 0)
    warnings.push(
      `Jumps carry all the variance that they may (${100 * LARGEST_JUMP_SHARE}%) in the intervals to ${saturated.map(({ end }) => end).join(', ')}: the skew there is steeper than the model can make it.`,
    );
  const { jumps, lambda } = file;
  if (jumps.kind === 'double-exponential' && jumps.alphaUp <= 2 && jumps.p > 0 && lambda > 0)
    warnings.push(
      `With alphaUp at ${jumps.alphaUp.toFixed(2)}, forward variance has no finite second moment: prices from transforms hold, but simulated standard errors do not. Bound alphaUp above 2 to avoid this, at some cost to the VIX fit.`,
    );
  return warnings;
}

/** The three steps of Cont and Kokholm (2010), section 5.2. There is one interval for each index expiry. */
export function fitContKokholm(problem: Problem, run: Run): Fitted<ContKokholmFile> {
  const stage =
    (name: string, from: number, to: number) =>
    (fraction: number, error?: number): void =>
      run.progress({ stage: name, fraction: from + fraction * (to - from), error });
  const { underlying } = problem.market;
  const onVix = stage('Fitting VIX options', 0, 0.3);
  const onIndex = {
    correlation: stage('Finding the correlation', 0.5, 0.65),
    intervals: stage(`Fitting ${underlying} options`, 0.65, 1),
  };

  onVix(0);
  const variance = fitVarianceDynamics(problem, onVix);
  run.progress({ stage: 'Reading the variance curve', fraction: 0.3 });
  const { rho, intervals, mixtures } = fitIndexDynamics(
    problem,
    factorsOf(variance),
    (name, fraction, error) => onIndex[name](fraction, error),
  );
  const { jumps, ...decays } = variance;
  const file = { model: 'cont-kokholm', ...decays, rho, jumps, intervals } as const;
  const model = contKokholmModel(file, problem.market, DEFAULT_SAMPLING, mixtures);
  const horizon = problem.quotes.index[intervals.length - 1].years;
  return { file, model, warnings: [...warningsOf(file), ...model.warnings(horizon)] };
}
