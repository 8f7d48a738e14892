import type { ContKokholmFile } from '../../models/cont-kokholm/file.ts';
import { dynamicsOf } from '../../models/cont-kokholm/dynamics.ts';
import { vixSmile } from '../../models/cont-kokholm/variance-smiles.ts';
import type { Design } from '../../models/joint/reader.ts';
import type { JointFile } from '../../models/joint/file.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { within, type Run } from '../../run.ts';
import { toPoints } from '../../units.ts';
import { fitContKokholm } from '../cont-kokholm/fit.ts';
import type { Fitted, Problem } from '../problem.ts';
import { assessJoint } from './assess.ts';
import { basisOf } from './basis.ts';
import { caveatsOf, remarksOn } from './cautions.ts';
import { familiesOf } from './families.ts';
import { indexVolError } from './options.ts';
import { refinePrior, scalePrior, temperPrior, tenorDates, type TenorDate } from './prior.ts';
import type { Basis } from './report.ts';
import { solveWeights } from './solve.ts';
import { survey } from './survey.ts';

const DEFAULT_PATHS = 131_072;
/** The weights mend a rough prior as well as a fine one. It is the same for every seed, so seeds can be compared. */
const PRIOR_SAMPLING = { paths: 16_384, seed: 1 };

function designOf(
  { market, settings, quotes }: Problem,
  fitted: ContKokholmFile,
  dates: readonly TenorDate[],
): { design: Design; basis: Basis[] } {
  const refined = refinePrior(fitted, dates, market);
  const dynamics = dynamicsOf(refined, market);
  const smiles = quotes.vix.map(({ years }) => vixSmile(dynamics, years));
  const basis = quotes.vix.map((slice, i) => basisOf(market, slice, dates, smiles[i]));
  const scales = quotes.vix.map(({ years, forward }, i) => ({
    years,
    scale: forward / (basis[i].factor * toPoints(smiles[i].forward)),
  }));
  const base = {
    date: market.date,
    time: market.time,
    prior: scalePrior(refined, scales, market),
    seed: settings.seed,
    paths: BLOCK_PATHS * Math.ceil((settings.paths ?? DEFAULT_PATHS) / BLOCK_PATHS),
    basis: basis.map(({ expiry, factor }) => ({ expiry, factor })),
  };
  return { design: { ...base, families: familiesOf(market, quotes, dates, base) }, basis };
}

/** Calibrates Cont–Kokholm, then reweights its paths as little as possible to reprice both markets. */
export async function fitJoint(problem: Problem, run: Run): Promise<Fitted<JointFile>> {
  const { market, settings, quotes } = problem;
  const dates = tenorDates(market, quotes);
  const calibrated = fitContKokholm(
    { ...problem, settings: { ...settings, ...PRIOR_SAMPLING } },
    within(run, 0, 0.25),
  );

  const prior = temperPrior(calibrated.file, settings);

  run.progress({ stage: 'Drawing paths', fraction: 0.25 });
  const { design, basis } = designOf(problem, prior, dates);
  const errorOf = indexVolError(design.families, quotes.index);
  const solved = await solveWeights(design, run, (done, misses) =>
    run.progress({ stage: 'Weighting the paths', fraction: 0.35 + 0.55 * done, error: errorOf(misses) }),
  );

  run.progress({ stage: 'Checking the weighted paths', fraction: 0.9 });
  const seen = await survey(design, solved.weights, dates, quotes, run);
  const { measured, joint } = assessJoint(problem, dates, basis, solved, seen);
  const caveats = caveatsOf(market.underlying, solved, measured, joint);
  return {
    file: { ...solved.file, caveats },
    warnings: [...caveats, ...remarksOn(joint)],
    weighted: { prior, measured, joint },
  };
}
