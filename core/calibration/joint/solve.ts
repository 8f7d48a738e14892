import type { Design } from '../../models/joint/reader.ts';
import { isOptions, type Family, type JointFile } from '../../models/joint/file.ts';
import { gather } from '../../models/joint/layout.ts';
import { checksumOf } from '../../models/joint/weights.ts';
import { drawSample } from '../../models/joint/sample.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { Refusal } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import { solveDual, type Solution } from './dual.ts';

const WEIGHT_CAP = 20;
/** Below this share of the paths, the weights say more than the prior, and an exotic hangs on a few of them. */
export const SOUND_EFFECTIVE_SAMPLE = 0.3;
/** Tried in turn on the tolerances of prices, until the sample is sound. The last leaves the prior as it is. */
const SLACKS = [1, 3, 10, 30, 100, 1e6];

export interface Solved extends Solution {
  readonly file: JointFile;
  readonly slack: number;
  /** The first attempt, where it had to be given up. */
  readonly abandoned?: Solution;
}

/** The conditions that keep the model free of arbitrage are never loosened. */
function loosened(family: Family, slack: number): number[] {
  const { kind, tolerances } = family;
  if (kind === 'log-contract') return [slack * tolerances[0], tolerances[1]];
  if (!isOptions(kind)) return tolerances;
  return tolerances.map((tolerance, i) => (kind === 'index' && i === 0 ? tolerance : slack * tolerance));
}

/** Draws the paths of a design and finds their weights. `onStep` gets the share done and the constraints' misses. */
export async function solveWeights(
  design: Design,
  run: Run,
  onStep: (fraction: number, misses: Float64Array) => void,
): Promise<Solved> {
  const sample = await drawSample(design, run);
  const targets = gather(design.families, 'targets');
  let abandoned: Solution | undefined;
  for (const slack of SLACKS) {
    const families = design.families.map((family) => ({ ...family, tolerances: loosened(family, slack) }));
    const dual = { sample, targets, tolerances: gather(families, 'tolerances'), cap: WEIGHT_CAP };
    const solution = await solveDual(dual, { step: onStep, leastEffectiveSample: SOUND_EFFECTIVE_SAMPLE });
    if (!solution.converged || solution.effectiveSample < SOUND_EFFECTIVE_SAMPLE) {
      abandoned ??= solution;
      continue;
    }
    const solvedFamilies = families.map((family, i) => {
      const { firstConstraint, loadings } = sample.layout.places[i];
      return {
        ...family,
        multipliers: [...solution.multipliers.subarray(firstConstraint, firstConstraint + loadings.length)],
      };
    });
    const { date, time, prior, seed, paths, basis } = design;
    const file: JointFile = {
      model: 'joint',
      date,
      time,
      prior,
      seed,
      paths,
      weightCap: WEIGHT_CAP,
      basis,
      families: solvedFamilies,
      checksum: checksumOf(solution.weights.subarray(-BLOCK_PATHS)),
      caveats: [],
    };
    return { ...solution, file, slack, abandoned };
  }
  throw new Refusal(
    `${design.paths} paths are too few to keep the index free of drift on these expiries. Use more paths, or calibrate cont-kokholm.`,
    'paths',
  );
}
