import { historicalCorrelations } from '../market/conditional-correlation.ts';
import type { Market } from '../market/market.ts';
import { modelCorrelations, varianceShares } from '../models/cont-kokholm/diagnostics.ts';
import { dynamicsOf } from '../models/cont-kokholm/dynamics.ts';
import type { ContKokholmFile } from '../models/cont-kokholm/file.ts';
import type { ModelFile } from '../models/file.ts';
import type { Model, ModelSmile } from '../models/model.ts';
import { intrinsic } from '../numerics/black.ts';
import { yearsUntil } from '../time/moment.ts';
import { toPoints } from '../units.ts';
import { parameterSpecs, searchRange } from './parameters.ts';
import type { Problem } from './problem.ts';
import type { SelectedQuotes, SelectedSlice } from './quotes.ts';
import type { CurveFit, FitReport, FittedParameter, FutureFit, Measured } from './report.ts';
import { scorePrices } from './score.ts';
import type { CalibrationSettings } from './settings.ts';
import { contKokholmOf, parameterValuesOf } from './values.ts';

/** Undiscounted prices in points, from a smile about `forward`. */
function pricesOn(smile: ModelSmile, forward: number, { quotes }: SelectedSlice): number[] {
  const { prices } = smile.outOfTheMoney(quotes.map(({ strike }) => Math.log(strike / forward)));
  return quotes.map(({ type, strike }, i) => forward * prices[i] + intrinsic(type, forward, strike));
}

export type SmileScores = Pick<FitReport, 'index' | 'vix'>;

/** Prices the quotes as the Pricer would. */
export function scoreModel(model: Model, { index, vix }: SelectedQuotes): SmileScores {
  const smileOf = (kind: 'indexSmile' | 'vixSmile', { years }: SelectedSlice): ModelSmile => {
    const smile = model[kind]?.(years);
    if (!smile) throw new Error(`${model.name} offers no ${kind}`);
    return smile;
  };
  const vixPrices = vix.map((slice) => {
    const smile = smileOf('vixSmile', slice);
    return pricesOn(smile, model.vixOnMarketFuture ? slice.forward : toPoints(smile.forward), slice);
  });
  return {
    index: scorePrices(
      index,
      index.map((slice) => pricesOn(smileOf('indexSmile', slice), slice.forward, slice)),
    ),
    vix: vix.length > 0 ? scorePrices(vix, vixPrices) : undefined,
  };
}

function fittedParameters(file: ModelFile, settings: CalibrationSettings): FittedParameter[] {
  const values = parameterValuesOf(file);
  const own = contKokholmOf(file);
  const ends = own?.intervals.map(({ end }) => end) ?? [];
  return parameterSpecs({ model: settings.model, jumps: own?.jumps.kind }).flatMap((spec) =>
    (spec.perInterval ? ends : [undefined]).map((end) => {
      const { name, lower, upper } = searchRange(spec, settings, end);
      const value = values[name];
      const locked = lower === upper;
      const near = (bound: number): boolean =>
        !locked && Math.abs(value - bound) <= 1e-6 * (Math.abs(bound) + 1e-3);
      const atBound = near(lower) ? 'lower' : near(upper) ? 'upper' : undefined;
      return { name, symbol: spec.symbol, label: spec.label, end, value, lower, upper, locked, atBound };
    }),
  );
}

function boundWarnings(parameters: readonly FittedParameter[]): string[] {
  const bound = parameters.flatMap(({ name, atBound, lower, upper }) =>
    atBound ? [`${name} (${atBound}, ${atBound === 'lower' ? lower : upper})`] : [],
  );
  if (bound.length === 0) return [];
  const subject =
    bound.length === 1
      ? 'One parameter ended on its bound'
      : `${bound.length} parameters ended on their bounds`;
  return [
    `${subject}: ${bound.join(', ')}. The quotes would take ${bound.length === 1 ? 'it' : 'them'} further.`,
  ];
}

const futureFits = (model: Model, { vix }: SelectedQuotes): FutureFit[] =>
  vix.flatMap(({ expiry, years, forward }) => {
    const own = model.vixSmile?.(years).forward;
    return own === undefined
      ? []
      : [{ expiry, market: forward, model: toPoints(own), basis: forward - toPoints(own) }];
  });

function curveFits(model: Model, { market, quotes }: Problem): CurveFit[] {
  const surface = market.surface();
  return quotes.index.flatMap(({ expiry, years }, i) => {
    const before = i > 0 ? quotes.index[i - 1] : { expiry: market.date, years: 0 };
    const asVol = (variation: number): number =>
      toPoints(Math.sqrt(Math.max(variation, 0) / (years - before.years)));
    const own = model.expectedVariation?.(before.years, years);
    const strip = surface.logContract(years) - (i > 0 ? surface.logContract(before.years) : 0);
    return own === undefined
      ? []
      : [{ start: before.expiry, end: expiry, stripVol: asVol(strip), modelVol: asVol(own) }];
  });
}

function diagnose(file: ContKokholmFile, market: Market): FitReport['diagnostics'] {
  const dynamics = dynamicsOf(file, market);
  const last = file.intervals[file.intervals.length - 1];
  const tenors = dynamics
    .tenorsUntil(yearsUntil(market, last.end))
    .filter(({ endDate }) => endDate <= last.end);
  const jumps = tenors.map((tenor, i) => ({
    start: i > 0 ? tenors[i - 1].endDate : market.date,
    end: tenor.endDate,
    forwardVariance: tenor.forwardVariance,
    ...varianceShares(dynamics.factors, tenor),
  }));
  const [index, vix] = [market.closes(), market.closes('VIX')];
  const history = index && vix ? historicalCorrelations(index, vix) : undefined;
  const correlations = modelCorrelations(dynamics).map(({ condition, correlation }, i) => ({
    condition,
    model: correlation,
    historical: history?.[i].correlation,
    historicalDays: history?.[i].days,
  }));
  return { jumps, correlations };
}

export const measure = (model: Model, problem: Problem): Measured => ({
  ...scoreModel(model, problem.quotes),
  futures: futureFits(model, problem.quotes),
  curve: curveFits(model, problem),
});

/** How well a model meets the market, and what it implies beyond the quotes. */
export function assess(
  problem: Problem,
  file: ModelFile,
  measured: Measured,
  warnings: readonly string[],
): FitReport {
  const { market, settings, quotes } = problem;
  const parameters = fittedParameters(file, settings);
  const own = contKokholmOf(file);
  return {
    ...measured,
    parameters,
    diagnostics: own && diagnose(own, market),
    warnings: [
      ...new Set([...market.warnings(), ...quotes.warnings, ...boundWarnings(parameters), ...warnings]),
    ],
  };
}
