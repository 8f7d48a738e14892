import { BLOCK_PATHS, type Model, type PathBlock, type PathRequest } from '#core/models/model.ts';
import { expect } from 'vitest';

export type Path = Record<'logLevels' | 'variation' | 'vix' | 'forwardVariances', (column: number) => number>;
export interface Estimate {
  mean: number;
  error: number;
}

export const request = (times: number[], rest: Partial<PathRequest> = {}): PathRequest => ({
  times: Float64Array.from(times),
  vixTimes: [],
  forwardWindows: [],
  seed: 7,
  ...rest,
});

/** Plain Monte Carlo means of several payoffs on the same paths. */
export function estimate(
  model: Model,
  wanted: PathRequest,
  blocks: number,
  payoffs: ((path: Path) => number)[],
): Estimate[] {
  const generate = model.paths(wanted);
  const [sums, squares] = [payoffs.map(() => 0), payoffs.map(() => 0)];
  let block: PathBlock;
  let row = 0;
  const reader = (name: keyof Path) => (column: number) => block[name][column * BLOCK_PATHS + row];
  const path = {
    logLevels: reader('logLevels'),
    variation: reader('variation'),
    vix: reader('vix'),
    forwardVariances: reader('forwardVariances'),
  };
  for (let index = 0; index < blocks; index++) {
    block = generate(index);
    for (row = 0; row < BLOCK_PATHS; row++)
      payoffs.forEach((payoff, i) => {
        const value = payoff(path);
        sums[i] += value;
        squares[i] += value * value;
      });
  }
  const count = blocks * BLOCK_PATHS;
  return sums.map((sum, i) => ({
    mean: sum / count,
    error: Math.sqrt(squares[i] - (sum * sum) / count) / count,
  }));
}

/** Within four standard errors, those of both sides together. */
export function expectAgreement({ mean, error }: Estimate, value: number, valueError = 0) {
  expect(Math.abs(mean - value) / Math.hypot(error, valueError)).toBeLessThan(4);
}

export const outOfTheMoney = (k: number, level: number) =>
  Math.max((k < 0 ? -1 : 1) * (level - Math.exp(k)), 0);
