import type { MarketFit, Measured } from '../report.ts';
import type { JointReport } from './report.ts';
import { SOUND_EFFECTIVE_SAMPLE, type Solved } from './solve.ts';

/** With fewer effective paths to a constraint, the weights fit the sample's noise. */
const PATHS_A_CONSTRAINT = 25;
const GOOD_SHARE_INSIDE = 0.9;
/** A drift is told once it is both beyond noise and worth having: its gain over its deviation. */
const DRIFT = { standardErrors: 4, sharpeRatio: 0.02 };
/** In volatility points. */
const LOG_CONTRACT_MISS = 0.25;
const WIDE_BASIS = 0.2;

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

function whyLoosened({ abandoned }: Solved, tooFew: boolean): string {
  if (abandoned && abandoned.effectiveSample >= SOUND_EFFECTIVE_SAMPLE)
    return 'The search for weights that meet the quotes in full did not converge.';
  const cause = tooFew
    ? 'there are too few paths'
    : 'the prior is far from this market, or the quotes disagree with each other';
  return `Meeting the quotes in full would leave an effective sample under ${percent(SOUND_EFFECTIVE_SAMPLE)}: ${cause}.`;
}

/** What bears on every price from the model, and so travels with its file. */
export function caveatsOf(
  underlying: string,
  solved: Solved,
  measured: Measured,
  joint: JointReport,
): string[] {
  const caveats: string[] = [];
  const wanted = PATHS_A_CONSTRAINT * joint.constraints;
  const tooFew = joint.paths * joint.effectiveSample < wanted;
  if (solved.abandoned)
    caveats.push(
      `${whyLoosened(solved, joint.paths < wanted)} The joint fit holds prices ${joint.slack} times more loosely, and leans on its prior.`,
    );
  if (tooFew)
    caveats.push(
      `The joint model has ${Math.round(joint.paths * joint.effectiveSample)} effective paths for ${joint.constraints} constraints, so exotic prices will vary from seed to seed. Calibrate with at least ${1000 * Math.ceil(wanted / joint.effectiveSample / 1000)} paths.`,
    );
  const poor = (name: string, fit: MarketFit | undefined): void => {
    if (fit && fit.score.inside < GOOD_SHARE_INSIDE)
      caveats.push(
        `The joint model prices only ${percent(fit.score.inside)} of the ${name} quotes inside their spreads, with an error of ${fit.score.rmse.toFixed(2)} volatility points.`,
      );
  };
  poor(underlying, measured.index);
  poor('VIX', measured.vix);
  if (!measured.vix)
    caveats.push(
      'The joint model was fitted without VIX options: its volatility of volatility is that of the locked parameters.',
    );
  const missed = joint.swaps.filter(
    ({ marketLogContract, modelLogContract }) =>
      Math.abs(modelLogContract - marketLogContract) > LOG_CONTRACT_MISS,
  );
  if (missed.length > 0)
    caveats.push(
      `The joint model misses the market's log contract by more than ${LOG_CONTRACT_MISS} points to ${missed.map(({ expiry }) => expiry).join(', ')}, and its variance swaps with it.`,
    );
  const tolerated = Math.max(
    DRIFT.standardErrors,
    DRIFT.sharpeRatio * Math.sqrt(joint.paths * joint.effectiveSample),
  );
  const drifts = joint.martingale.filter(({ standardErrors }) => Math.abs(standardErrors) > tolerated);
  if (drifts.length > 0)
    caveats.push(
      `The joint model's weights hold a drift: a trading rule gains or loses ${Math.max(...drifts.map(({ residual }) => Math.abs(residual))).toFixed(0)} basis points on average. Treat prices that depend on the order of moves with care.`,
    );
  return caveats;
}

/** What the reader of the fit should know besides. */
export function remarksOn({ basis }: JointReport): string[] {
  const wide = basis.filter(({ factor }) => Math.abs(factor - 1) > WIDE_BASIS);
  if (wide.length === 0) return [];
  return [
    `VIX and index options differ by more than ${percent(WIDE_BASIS)} on the volatility after ${wide.map(({ expiry }) => expiry).join(', ')}. The basis absorbs it; check that both chains are of the same moment, and that the index's wings are quoted.`,
  ];
}
