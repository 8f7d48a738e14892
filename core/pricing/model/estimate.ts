import type { Valuation } from '../result.ts';

export interface ModelEstimate extends Pick<
  Valuation,
  'presentValue' | 'fairStrike' | 'standardError' | 'capValue' | 'exerciseDate' | 'explain' | 'warnings'
> {
  /** The present value under each shift, on the same random numbers. */
  shifted: number[];
}
