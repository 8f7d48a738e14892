import type { Market } from '../market/market.ts';
import { buildModel } from '../models/build.ts';
import { parseModelFile, type ModelFile } from '../models/file.ts';
import { scoreModel, type SmileScores } from './assess.ts';
import { selectQuotes } from './quotes.ts';
import type { CalibrationSettings, ParameterValues } from './settings.ts';
import { withValues } from './values.ts';

/** Few enough to follow a slider. */
const QUICK_PATHS = 16_384;

/** The smiles of a calibrated model with some parameters moved by hand. A joint model shows its prior's. */
export function rescore(
  market: Market,
  settings: CalibrationSettings,
  file: ModelFile,
  values: ParameterValues,
): SmileScores {
  const moved = parseModelFile(withValues(file, values), 'This choice of parameters');
  return scoreModel(buildModel(moved, market, { paths: QUICK_PATHS }), selectQuotes(market, settings));
}
