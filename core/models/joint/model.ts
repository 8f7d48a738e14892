import { dot } from '../../numerics/linear.ts';
import { interpolate } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { yearsUntil, type Moment } from '../../time/moment.ts';
import { INSTANT } from '../cont-kokholm/dynamics.ts';
import { contKokholmModel } from '../cont-kokholm/model.ts';
import { BLOCK_PATHS, type Model, type PathGenerator, type PathRequest } from '../model.ts';
import { featureWriter, score, weightOf, type Design } from './features.ts';
import type { FamilyKind, JointFile } from './file.ts';
import { gather, layoutOf, toColumns } from './layout.ts';

/** Years from the model's own moment to the end of one of its intervals. */
export const yearsTo = (design: Design, date: IsoDate): number =>
  yearsUntil(design, date, design.prior.intervals.find(({ end }) => end === date)?.settlement);

/** The prior's paths, with the VIX as it is quoted. The basis runs straight between expiries, and level outside. */
export function quotedPaths(design: Design, prior: Model, request: PathRequest): PathGenerator {
  const generate = prior.paths(request);
  const times = design.basis.map(({ expiry }) => yearsTo(design, expiry));
  const known = design.basis.map(({ factor }) => factor);
  const factors = request.vixTimes.map((time) => (known.length > 0 ? interpolate(times, known, time) : 1));
  return (block) => {
    const paths = generate(block);
    for (let at = 0; at < paths.vix.length; at++) paths.vix[at] *= factors[Math.floor(at / BLOCK_PATHS)];
    return paths;
  };
}

const CHECKSUM_TOLERANCE = 1e-5;

/** Of the weights of the last block. */
export const checksumOf = (weights: Float64Array): number => dot(weights, weights);

/** The weights of a block. The last block is kept, since every shifted model asks for the same one in turn. */
function blockWeights(file: JointFile): (block: number) => Float64Array {
  const write = featureWriter(file);
  const multipliers = toColumns(layoutOf(file.families), gather(file.families, 'multipliers'));
  const families = file.families.length;
  const features = {
    families,
    columns: new Uint16Array(BLOCK_PATHS * families),
    values: new Float32Array(2 * BLOCK_PATHS * families),
  };
  const weights = new Float64Array(BLOCK_PATHS);
  let held = -1;
  function weightsOf(block: number): Float64Array {
    if (block === held) return weights;
    write(block, features, 0);
    score(features, multipliers, 0, BLOCK_PATHS, weights);
    for (let path = 0; path < BLOCK_PATHS; path++) weights[path] = weightOf(weights[path], file.weightCap);
    held = block;
    return weights;
  }
  if (
    !(Math.abs(checksumOf(weightsOf(file.paths / BLOCK_PATHS - 1)) / file.checksum - 1) < CHECKSUM_TOLERANCE)
  )
    throw new Refusal(
      "The joint model's paths are not those that it was fitted on: its file was edited. Weights belong to one prior, seed and number of paths, so calibrate again to change any of them.",
    );
  return weightsOf;
}

/**
 * Weighted Monte Carlo on Cont–Kokholm paths. The weights belong to paths that start at the fit's own
 * moment, so on another day the model keeps its times to expiry and not its dates.
 */
export function jointModel(file: JointFile, now: Moment): Model {
  const datesOf = (kind: FamilyKind): IsoDate[] =>
    file.families.filter((one) => one.kind === kind).map(({ date }) => date);
  const timesOf = (kind: FamilyKind): number[] => datesOf(kind).map((date) => yearsTo(file, date));
  const lastFitted = datesOf('index').at(-1) ?? file.date;
  const weighting = {
    seed: file.seed,
    blocks: file.paths / BLOCK_PATHS,
    indexTimes: timesOf('index'),
    vixTimes: timesOf('vix'),
  };
  let weightsOf: ((block: number) => Float64Array) | undefined;

  function warnings(years: number): string[] {
    const found = [...file.caveats];
    if (now.date !== file.date)
      found.push(
        `The joint model was fitted on ${file.date} and keeps that day's smiles by time to expiry. It does not reprice the quotes of ${now.date}; calibrate it again.`,
      );
    if (years > yearsTo(file, lastFitted) + INSTANT)
      found.push(
        `The joint model was fitted to index options up to ${lastFitted}. Beyond that, the price rests on its Cont–Kokholm prior.`,
      );
    return found;
  }

  const over = (prior: Model): Model => ({
    name: 'Joint',
    paths(request) {
      const generate = quotedPaths(file, prior, { ...request, seed: file.seed });
      return (block) => {
        const weights = (weightsOf ??= blockWeights(file))(block);
        return { ...generate(block), weights };
      };
    },
    shiftVol: (shift) => over(prior.shiftVol(shift)),
    warnings,
    varianceMomentLimit: prior.varianceMomentLimit,
    weighting,
  });
  return over(contKokholmModel(file.prior, file));
}
