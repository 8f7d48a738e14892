import { yearsUntil, type Moment } from '../../time/moment.ts';
import type { Model } from '../model.ts';
import { dynamicsOf, INSTANT, spannedTenors } from './dynamics.ts';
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

/** Cont and Kokholm (2010). `sampling` is that of the mixing formula for index options. */
export function contKokholmModel(
  file: ContKokholmFile,
  now: Moment,
  sampling: Sampling = DEFAULT_SAMPLING,
): Model {
  const dynamics = dynamicsOf(file, now);
  const last = file.intervals[file.intervals.length - 1];
  let mixtureAt: ((years: number) => Mixture) | undefined;

  return {
    name: 'Cont–Kokholm',
    paths: (request) => pathsOf(dynamics, request),
    shiftVol: (shift) => contKokholmModel(shifted(file, shift), now, sampling),
    warnings: (years) =>
      years > yearsUntil(now, last.end) + INSTANT
        ? [
            `The model's last interval ends on ${last.end}. Beyond it, its forward variance and jump size are taken to go on.`,
          ]
        : [],
    varianceMomentLimit: momentLimit(file),
    expectedVariation: (start, end) => (end - start) * meanSwapRate(spannedTenors(dynamics, start, end)),
    indexSmile(years) {
      const mixture = (mixtureAt ??= indexMixtures(dynamics, sampling))(years);
      return { forward: 1, outOfTheMoney: (ks) => priceMixture(mixture, ks) };
    },
    vixSmile: (years) => vixSmile(dynamics, years),
    vixOnMarketFuture: true,
    forwardVarianceSmile: (start, end) => forwardVarianceSmile(dynamics, start, end),
  };
}
