import type { Market } from '../market/market.ts';
import { buildModel } from '../models/build.ts';
import type { ModelFile } from '../models/file.ts';
import { within, type Run } from '../run.ts';
import { assess, measure } from './assess.ts';
import { fitContKokholm } from './cont-kokholm/fit.ts';
import { fitHeston } from './heston/fit.ts';
import { fitJoint } from './joint/fit.ts';
import { checkParameters } from './parameters.ts';
import type { Fitted, Problem } from './problem.ts';
import { selectQuotes } from './quotes.ts';
import type { Calibration } from './session.ts';
import type { CalibratedModel, CalibrationSettings } from './settings.ts';

type Fitter = (problem: Problem, run: Run) => Fitted<ModelFile> | Promise<Fitted<ModelFile>>;

const FITTERS: Record<CalibratedModel, Fitter> = {
  heston: fitHeston,
  'cont-kokholm': fitContKokholm,
  joint: fitJoint,
};

/** The share of the work that the search takes; scoring takes the rest. */
const SEARCH_SHARE = 0.85;

/** Fits a model to a market and reports on the fit. The same market and settings give the same digits. */
export async function calibrate(
  market: Market,
  settings: CalibrationSettings,
  run: Run,
): Promise<Calibration> {
  run.progress({ stage: 'Selecting quotes', fraction: 0 });
  const quotes = selectQuotes(market, settings);
  checkParameters(
    settings,
    quotes.index.map(({ expiry }) => expiry),
  );
  const problem = { market, settings, quotes };
  const { file, warnings, model, weighted } = await FITTERS[settings.model](
    problem,
    within(run, 0, SEARCH_SHARE),
  );
  run.progress({ stage: 'Scoring the fit', fraction: SEARCH_SHARE });
  const measured = weighted?.measured ?? measure(model ?? buildModel(file, market), problem);
  return {
    file: { ...file, fittedTo: { underlying: market.underlying, date: market.date } },
    report: { ...assess(problem, weighted?.prior ?? file, measured, warnings), joint: weighted?.joint },
  };
}
