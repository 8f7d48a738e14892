import { yearsUntil, type Moment } from '../../time/moment.ts';
import type { Model } from '../model.ts';
import { dynamicsOf, INSTANT, spannedTenors } from './dynamics.ts';
import { convexity, factorsOf } from './factors.ts';
import type { ContKokholmFile } from './file.ts';
import { DEFAULT_SAMPLING, indexMixtures, type Sampling } from './mixing.ts';
import { priceMixture, type Mixture } from './mixture.ts';
import { pathsOf } from './paths.ts';
import { forwardVarianceSmile, meanSwapRate, vixSmile } from './variance-smiles.ts';

const LEAST_VOL = 1e-4;

/** Jumps keep their share of each interval's variance. */
function shifted(file: ContKokholmFile, shift: number): ContKokholmFile {
  const intervals = file.intervals.map((interval) => {
    const vol = Math.sqrt(interval.forwardVariance);
    const moved = Math.max(vol + shift, LEAST_VOL);
    return { ...interval, forwardVariance: moved * moved, b: (interval.b * moved) / vol };
  });
  return { ...file, intervals };
}

/** The power from which forward variance has no finite moment. */
const momentLimit = ({ jumps, lambda }: ContKokholmFile): number | undefined =>
  jumps.kind === 'double-exponential' && jumps.p > 0 && lambda > 0 ? jumps.alphaUp : undefined;

/** Below this, E √V is so far under √(E V) that the mean of V lies in paths which no sample meets. */
const LEAST_CONVEXITY = 0.5;

function warningsOf(file: ContKokholmFile, now: Moment, years: number): string[] {
  const { end } = file.intervals[file.intervals.length - 1];
  const warnings: string[] = [];
  if (years > yearsUntil(now, end) + INSTANT)
    warnings.push(
      `The model's last interval ends on ${end}. Beyond it, its forward variance and jump size are taken to go on.`,
    );
  if (years > 0 && convexity(factorsOf(file), years) < LEAST_CONVEXITY)
    warnings.push(
      'This far ahead, forward variance is so volatile that its mean rests on paths too rare to sample. Simulated prices may be too low, by more than their standard error.',
    );
  return warnings;
}

/**
 * Cont and Kokholm (2010). `sampling` is that of the mixing formula for index options, and `known`
 * holds the laws on that sample, by time, that the caller has found already.
 */
export function contKokholmModel(
  file: ContKokholmFile,
  now: Moment,
  sampling: Sampling = DEFAULT_SAMPLING,
  known?: ReadonlyMap<number, Mixture>,
): Model {
  const dynamics = dynamicsOf(file, now);
  let mixtureAt: ((years: number) => Mixture) | undefined;

  return {
    name: 'Cont–Kokholm',
    paths: (request) => pathsOf(dynamics, request),
    shiftVol: (shift) => contKokholmModel(shifted(file, shift), now, sampling),
    warnings: (years) => warningsOf(file, now, years),
    varianceMomentLimit: momentLimit(file),
    expectedVariation: (start, end) => (end - start) * meanSwapRate(spannedTenors(dynamics, start, end)),
    indexSmile(years) {
      const mixture = known?.get(years) ?? (mixtureAt ??= indexMixtures(dynamics, sampling))(years);
      return { forward: 1, outOfTheMoney: (ks) => priceMixture(mixture, ks) };
    },
    vixSmile: (years) => vixSmile(dynamics, years),
    vixOnMarketFuture: true,
    forwardVarianceSmile: (start, end) => forwardVarianceSmile(dynamics, start, end),
  };
}
