import { interpolate } from '../../numerics/search.ts';
import type { IsoDate } from '../../time/date.ts';
import { yearsUntil, type Moment } from '../../time/moment.ts';
import { INSTANT } from '../cont-kokholm/dynamics.ts';
import { contKokholmModel } from '../cont-kokholm/model.ts';
import { BLOCK_PATHS, type Model, type PathGenerator, type PathRequest } from '../model.ts';
import type { Design } from './reader.ts';
import type { FamilyKind, JointFile } from './file.ts';
import { weightsFor } from './weights.ts';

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
    heldTimes: timesOf('log-contract'),
  };
  const weightsOf = weightsFor(file);

  function warnings(years: number): string[] {
    const found = [...file.caveats];
    if (now.date !== file.date)
      found.push(
        `The joint model was fitted on ${file.date} and keeps that day's smiles by time to expiry. It does not reprice the quotes of ${now.date}; calibrate it again.`,
      );
    if (years > yearsUntil(file, lastFitted) + INSTANT)
      found.push(
        `The joint model was fitted to index options up to ${lastFitted}. Beyond that, the price rests on its Cont–Kokholm prior.`,
      );
    return found;
  }

  const over = (prior: Model): Model => ({
    name: 'Joint',
    paths(request) {
      const generate = quotedPaths(file, prior, { ...request, seed: file.seed });
      return (block) => ({ ...weightsOf(block), ...generate(block) });
    },
    shiftVol: (shift) => over(prior.shiftVol(shift)),
    warnings,
    varianceMomentLimit: prior.varianceMomentLimit,
    weighting,
  });
  return over(contKokholmModel(file.prior, file));
}
