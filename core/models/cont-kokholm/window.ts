import { clamp } from '../../numerics/search.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { INSTANT, jumpContribution, spannedTenors, type Dynamics, type Tenor } from './dynamics.ts';
import { loading, type Factors, type Loading } from './factors.ts';
import { ratioMean } from './ratio-law.ts';
import type { FactorState } from './span.ts';

export const VIX_YEARS = VIX_DAYS / DAYS_PER_YEAR;

/** One interval's part in the variance of a window, seen as the window starts. */
export interface Piece extends Loading {
  readonly tenor: Tenor;
  readonly share: number;
  /** The interval has started, so its variance was fixed by the factors of that day. */
  readonly fixed: boolean;
}

export function piecesOf(dynamics: Dynamics, start: number, end: number): Piece[] {
  return spannedTenors(dynamics, start, end).map(({ tenor, share }) => ({
    tenor,
    share,
    fixed: tenor.start <= start + INSTANT,
    ...loading(dynamics.factors, Math.min(start, tenor.start), tenor.start),
  }));
}

/** The factors as the window starts, and as the interval then running started. */
export interface WindowState {
  readonly now: FactorState;
  readonly atTenor: FactorState;
}

/** ln(V / V₀) of a piece on one path. */
export function logRatio(piece: Piece, state: WindowState, path: number): number {
  const { diffusion, jump } = piece.fixed ? state.atTenor : state.now;
  return piece.diffusion * diffusion[path] + piece.jump * jump[path] - piece.drift;
}

const TABLE = { from: -6, to: 10, nodes: 65 };

/** Eq. 44 for an interval that starts `ahead` years on, as a share of its swap rate, by today's log ratio. */
function expectedContribution(
  factors: Factors,
  { b, forwardVariance }: Tenor,
  ahead: number,
): (logRatio: number) => number {
  const { from, to, nodes } = TABLE;
  const mean = ratioMean(factors, ahead);
  const shares = new Float64Array(nodes).fill(NaN);
  // Most samples reach only a third of the nodes.
  function shareAt(node: number): number {
    if (Number.isNaN(shares[node])) {
      const now = Math.exp(from + (node * (to - from)) / (nodes - 1));
      shares[node] = mean((ratio) => jumpContribution(factors, b, now * ratio)) / (now * forwardVariance);
    }
    return shares[node];
  }
  return (x) => {
    const position = clamp(((x - from) / (to - from)) * (nodes - 1), 0, nodes - 1);
    const below = Math.min(Math.floor(position), nodes - 2);
    const share = shareAt(below);
    return share + (position - below) * (shareAt(below + 1) - share);
  };
}

/** A quantity that is known as a window starts, on one path. */
export type WindowQuantity = (state: WindowState, path: number) => number;

/** The variance swap rate of the window. */
export function swapRate(pieces: readonly Piece[]): WindowQuantity {
  return (state, path) => {
    let rate = 0;
    for (const piece of pieces)
      rate += piece.share * piece.tenor.forwardVariance * Math.exp(logRatio(piece, state, path));
    return rate;
  };
}

/** The VIX at a time: the root of the log contract's rate, which is the swap rate less the jumps' part (eq. 35). */
export function vixAt(dynamics: Dynamics, years: number): WindowQuantity {
  const { factors } = dynamics;
  const pieces = piecesOf(dynamics, years, years + VIX_YEARS);
  const tables = pieces.map(({ tenor, fixed }) =>
    fixed ? undefined : expectedContribution(factors, tenor, tenor.start - years),
  );
  return (state, path) => {
    let rate = 0;
    for (let i = 0; i < pieces.length; i++) {
      const { share, tenor } = pieces[i];
      const table = tables[i];
      const x = logRatio(pieces[i], state, path);
      const ratio = Math.exp(x);
      const variance = tenor.forwardVariance * ratio;
      rate += share * (variance - (table ? variance * table(x) : jumpContribution(factors, tenor.b, ratio)));
    }
    return Math.sqrt(Math.max(rate, 0));
  };
}
