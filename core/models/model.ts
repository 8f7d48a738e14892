import type { Complex } from '../numerics/complex.ts';
import { DAYS_PER_YEAR } from '../time/moment.ts';

// A model lives on a unit forward and in years from the valuation moment: spot, carry and discounting
// come from the market. Volatilities, the VIX included, are decimals.

/** Paths in a block. Block b of a seed is the same on any thread. The kernels have it in lib/block.ts. */
export const BLOCK_PATHS = 256;

/** The VIX looks 30 days ahead. */
export const VIX_YEARS = 30 / DAYS_PER_YEAR;

export interface PathRequest {
  /** Strictly rising and positive; may be empty. The model adds what steps it needs between them. */
  readonly times: Float64Array;
  /** Times at which the VIX is wanted; each is one of `times`. */
  readonly vixTimes: readonly number[];
  /** Windows whose variance swap rate is wanted as it stands at `start`, which is one of `times`. */
  readonly forwardWindows: readonly { readonly start: number; readonly end: number }[];
  readonly seed: number;
}

/** Each array holds one column after another: entry `column * BLOCK_PATHS + path`. */
export interface PathBlock {
  /** ln(S / F) at each time. Its exponential is a martingale. */
  readonly logLevels: Float64Array;
  /** Quadratic variation of ln S from now to each time, jumps included; not annualised. */
  readonly variation: Float64Array;
  readonly vix: Float64Array;
  /** Annualised, one column a window. */
  readonly forwardVariances: Float64Array;
  /** Of a model with `weighting`: one a path, with a mean of 1 over all its paths. */
  readonly weights?: Float64Array;
  /** With them, a row for each of `heldTimes`: the hedged log contract over its weighted mean, less one. */
  readonly held?: readonly Float32Array[];
}

/** Makes the block with this index. Its arrays may be overwritten by the next call to any generator. */
export type PathGenerator = (block: number) => PathBlock;

export interface OptionPrices {
  /** Undiscounted, over the forward: the put where k < 0, otherwise the call. */
  readonly prices: Float64Array;
  /** Standard errors in the same units, where the prices rest on a sample. */
  readonly errors?: Float64Array;
}

/** The options of one expiry on one quantity. */
export interface ModelSmile {
  /** The quantity's mean: 1 for the index, the future for the VIX, the swap rate for a variance. */
  readonly forward: number;
  /** A whole smile at once; `k` is ln(strike / forward). */
  outOfTheMoney(ks: readonly number[]): OptionPrices;
}

/** Of a model whose weights belong to one fixed set of paths. */
export interface Weighting {
  readonly seed: number;
  readonly blocks: number;
  /** Times at which the fit matched the forward, the log contract and index options. */
  readonly indexTimes: readonly number[];
  /** Times at which it matched the VIX future and VIX options. */
  readonly vixTimes: readonly number[];
  /** Times to which it holds the log contract, so that sampling cannot move it. */
  readonly heldTimes: readonly number[];
}

/** A model offers what it can; whatever it leaves out is simulated. */
export interface Model {
  /** For people: "Heston". */
  readonly name: string;
  paths(request: PathRequest): PathGenerator;
  /** The same model with every forward volatility higher by about `shift`, on the same random numbers. */
  shiftVol(shift: number): Model;
  /** What a reader of a price that looks this far ahead should know. */
  warnings(years: number): string[];
  /** The power from which moments of realised variance are infinite; by default there is none. */
  readonly varianceMomentLimit?: number;
  /** Whether E S^power is infinite by then, for a power above 1; by default it is not. */
  indexMomentExplodes?(power: number, years: number): boolean;
  readonly weighting?: Weighting;

  /** Expected quadratic variation between two times; not annualised. */
  expectedVariation?(start: number, end: number): number;
  /** Expected square of the log return between two times, when the log forward grows by `carry`. */
  expectedSquaredReturn?(start: number, end: number, carry: number): number;
  /** ln E exp(−s Q) for that quadratic variation Q. Its real part is Infinity where the mean is. */
  variationLaplace?(start: number, end: number): (s: Complex) => Complex;
  indexSmile?(years: number): ModelSmile;
  vixSmile?(years: number): ModelSmile;
  /** VIX options take `vixSmile` about the market's future, where there is one, and not the model's. */
  readonly vixOnMarketFuture?: boolean;
  /** Options at `start` on the annualised variance swap rate from then to `end`. */
  forwardVarianceSmile?(start: number, end: number): ModelSmile;
}
