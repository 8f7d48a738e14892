import { jumpVariance } from '../../models/cont-kokholm/dynamics.ts';
import type { Factors } from '../../models/cont-kokholm/factors.ts';
import type { ContKokholmFile } from '../../models/cont-kokholm/file.ts';
import {
  cross,
  DEFAULT_SAMPLING,
  drive,
  factorsToday,
  indexToday,
  mixtureAfter,
  wholeBlocks,
  type Drivers,
} from '../../models/cont-kokholm/mixing.ts';
import { priceMixture, type Mixture } from '../../models/cont-kokholm/mixture.ts';
import type { Span } from '../../models/cont-kokholm/span.ts';
import { dot } from '../../numerics/linear.ts';
import { clamp } from '../../numerics/search.ts';
import { parameterSpec, searchRange } from '../parameters.ts';
import type { Problem } from '../problem.ts';
import type { SelectedSlice } from '../quotes.ts';
import { intervalSearch, type IntervalFit, type IntervalSearch, type IntervalValues } from './interval.ts';
import { MOST_TRIALS, searchCorrelation } from './correlation.ts';
import { joined, misses, thinned, volError } from './misses.ts';

/** The interval that ends with one expiry's options. */
interface Leg {
  readonly slice: SelectedSlice;
  readonly span: Span;
  readonly search: IntervalSearch;
  readonly start: IntervalValues;
}

/** The search for ρ repeats the whole recursion, so it takes a small sample and few quotes. */
const ROUGH = { share: 1 / 8, leastPaths: 16_384, quotes: 16 };
const USUAL_JUMP_SHARE = 0.6;

function legsOf({ market, settings, quotes }: Problem, factors: Factors): Leg[] {
  const surface = market.surface();
  return quotes.index.map((slice, ordinal) => {
    const span = { start: ordinal > 0 ? quotes.index[ordinal - 1].years : 0, end: slice.years, ordinal };
    const [b, forwardVariance] = ['b', 'forwardVariance'].map((name) =>
      searchRange(parameterSpec(settings, name), settings, slice.expiry),
    );
    const accrued = surface.logContract(span.end) - (ordinal > 0 ? surface.logContract(span.start) : 0);
    const strip = Math.max(accrued / (span.end - span.start), forwardVariance.lower);
    const limits = { end: slice.expiry, b, forwardVariance, strip, free: settings.freeCurve };
    const usual = -Math.sqrt((USUAL_JUMP_SHARE * strip) / Math.max(jumpVariance(factors, 1), Number.EPSILON));
    const start = { b: clamp(Math.max(usual, -1), b.lower, b.upper), forwardVariance: strip };
    return { slice, span, search: intervalSearch(factors, span.start, limits), start };
  });
}

/** The paper's second step, an interval at a time, so that a large sample is never held whole. */
function* driversOf(factors: Factors, legs: readonly Leg[], seed: number, paths: number): Generator<Drivers> {
  let state = factorsToday(paths);
  for (const { span } of legs) {
    const { drivers, next } = drive(factors, span, state, seed);
    state = next;
    yield drivers;
  }
}

interface Pass {
  readonly legs: readonly Leg[];
  readonly sample: Iterable<Drivers>;
  readonly paths: number;
  /** `law` gives the index's law under the fit just found. */
  onLeg(fits: readonly IntervalFit[], law: () => Mixture): void;
}

/** The third step: from the first expiry on, each interval's parameters are fitted to the options that end it. */
function recurse(rho: number, pass: Pass, starts?: readonly IntervalValues[]): IntervalFit[] {
  let reached = indexToday(pass.paths);
  const fits: IntervalFit[] = [];
  for (const drivers of pass.sample) {
    const { slice, search, start } = pass.legs[fits.length];
    const ks = slice.quotes.map(({ k }) => k);
    const missesAt = (values: IntervalValues): Float64Array =>
      misses(slice, priceMixture(mixtureAfter(values, drivers, reached), ks).prices);
    // Prices are flat in b at zero, so a search that began there could not leave.
    const earlier = starts?.[fits.length];
    const fit = search(missesAt, earlier && Math.abs(earlier.b) > Math.abs(start.b) / 3 ? earlier : start);
    fits.push(fit);
    pass.onLeg(fits, () => mixtureAfter(fit, drivers, reached));
    reached = cross(rho, fit, drivers, reached);
  }
  return fits;
}

export type IndexStage = 'correlation' | 'intervals';

/**
 * ρ and the intervals, from index options, given how forward variance moves. Where its sample is the
 * one that prices use, it also gives the index's law at each expiry, which spares scoring a second draw.
 */
export function fitIndexDynamics(
  problem: Problem,
  factors: Factors,
  onStep: (stage: IndexStage, fraction: number, error?: number) => void,
): Pick<ContKokholmFile, 'rho' | 'intervals'> & { mixtures: Map<number, Mixture> } {
  const { seed, paths: asked = DEFAULT_SAMPLING.paths } = problem.settings;
  const roughPaths = wholeBlocks(Math.max(ROUGH.share * asked, Math.min(asked, ROUGH.leastPaths)));
  const legs = legsOf(problem, factors);
  const few = legs.map((leg) => ({ ...leg, slice: thinned(leg.slice, ROUGH.quotes) }));
  const slices = few.map(({ slice }) => slice);
  const missedBy = (fits: readonly IntervalFit[]): Float64Array => joined(fits.map(({ missed }) => missed));

  let [legsDone, least, error]: [number, number, number?] = [0, Infinity];
  const rough: Pass = {
    paths: roughPaths,
    legs: few,
    sample: [...driversOf(factors, legs, seed, roughPaths)],
    onLeg: () => onStep('correlation', ++legsDone / (legs.length * MOST_TRIALS), error),
  };
  const range = searchRange(parameterSpec(problem.settings, 'rho'), problem.settings);
  // With one expiry, nothing depends on ρ.
  const searched = legs.length > 1 ? range : { ...range, lower: range.start, upper: range.start };
  const { rho, fits: starts } = searchCorrelation<{ fits: IntervalFit[] }>(searched, (tried, last) => {
    const fits = recurse(tried, rough, last?.fits);
    const cost = dot(missedBy(fits), missedBy(fits));
    if (cost < least) [least, error] = [cost, volError(slices, missedBy(fits))];
    return { cost, fits };
  });

  const paths = wholeBlocks(asked);
  const mixtures = new Map<number, Mixture>();
  const asPriced = seed === DEFAULT_SAMPLING.seed && paths === DEFAULT_SAMPLING.paths;
  const onLeg: Pass['onLeg'] = (fits, law) => {
    if (asPriced) mixtures.set(legs[fits.length - 1].span.end, law());
    const sofar = problem.quotes.index.slice(0, fits.length);
    onStep('intervals', fits.length / legs.length, volError(sofar, missedBy(fits)));
  };
  const fine = { legs, sample: driversOf(factors, legs, seed, paths), paths, onLeg };
  const intervals = recurse(rho, fine, starts).map(({ forwardVariance, b }, i) => {
    const { expiry, settlement } = legs[i].slice;
    return { end: expiry, settlement, forwardVariance, b };
  });
  return { rho, intervals, mixtures };
}
