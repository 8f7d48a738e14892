import { BLOCK_PATHS, type ModelSmile } from '../model.ts';
import { INSTANT, type Dynamics } from './dynamics.ts';
import { logMoment, type Factors } from './factors.ts';
import { powerSmile, type UnitSmile } from './fourier.ts';
import { skeletonOf } from './skeleton.ts';
import { logRatio, piecesOf, swapRate, VIX_YEARS, vixAt, type Piece, type WindowState } from './window.ts';

// Both samples only correct a control that is known exactly, so they are small and their seed is fixed.
const FUTURE_BLOCKS = 64;
const OPTION_BLOCKS = 256;
const SEED = 1;

/** Visits sampled states as a window starts, reached in two exact steps however many intervals lie before it. */
function visitStates(
  factors: Factors,
  pieces: readonly Piece[],
  start: number,
  blocks: number,
  visit: (state: WindowState, path: number) => void,
): void {
  const { tenor } = pieces[0];
  const dates = [0, Math.min(tenor.start, start), start];
  const stops = dates.filter((date, i) => i === 0 || date - dates[i - 1] > INSTANT);
  const tenors = stops.map((from, ordinal) => ({
    ...tenor,
    start: from,
    end: stops[ordinal + 1] ?? from + INSTANT,
    ordinal,
  }));
  const skeleton = skeletonOf({ factors, rho: 0, tenorsUntil: () => tenors }, start, SEED);
  const state = {
    atTenor: skeleton.steps[Number(dates[1] > INSTANT)],
    now: skeleton.steps[stops.length - 1],
  };
  for (let block = 0; block < blocks; block++) {
    skeleton.draw(block);
    for (let path = 0; path < BLOCK_PATHS; path++) visit(state, path);
  }
}

/**
 * The mean of the VIX, with convexity and the jump correction. The roots of the intervals' variances
 * have known means (eq. 39); the sample only measures how far the VIX stands from their average.
 */
export function vixFuture(dynamics: Dynamics, years: number): number {
  const { factors } = dynamics;
  const pieces = piecesOf(dynamics, years, years + VIX_YEARS);
  const vix = vixAt(dynamics, years);
  const weights = pieces.map(({ share, tenor }) => share * tenor.forwardVariance);
  let [sampled, control] = [0, 0];
  visitStates(factors, pieces, years, FUTURE_BLOCKS, (state, path) => {
    sampled += vix(state, path);
    for (let i = 0; i < pieces.length; i++)
      control += weights[i] * Math.exp(logRatio(pieces[i], state, path) / 2);
  });
  const meanRoot = ({ tenor, drift }: Piece): number =>
    Math.exp(
      logMoment(factors, 0.5, tenor.start) -
        logMoment(factors, 0.5, Math.max(tenor.start - years, 0)) -
        drift / 2,
    );
  return (
    (control > 0 ? sampled / control : 1) *
    pieces.reduce((sum, piece, i) => sum + weights[i] * meanRoot(piece), 0)
  );
}

const exactly =
  (smile: UnitSmile): ModelSmile['outOfTheMoney'] =>
  (ks) => ({ prices: Float64Array.from(ks, smile) });

/** Eq. 41, with the option's own expiry for Tᵢ. */
export function vixSmile(dynamics: Dynamics, years: number): ModelSmile {
  let future: number | undefined;
  return {
    get forward() {
      return (future ??= vixFuture(dynamics, years));
    },
    outOfTheMoney: exactly(powerSmile(dynamics.factors, 0.5, years)),
  };
}

/**
 * A sum of intervals' variances has no transform. One variance with their average loadings has, and
 * moves almost as the sum does; a sample measures the difference, in puts, which are bounded.
 */
function spanningSmile(
  factors: Factors,
  pieces: readonly Piece[],
  start: number,
  forward: number,
): ModelSmile['outOfTheMoney'] {
  const average = (side: 'diffusion' | 'jump', decay: number): number =>
    pieces.reduce((sum, piece) => {
      const since = Math.max(start - piece.tenor.start, 0);
      return (
        sum + (piece.share * piece.tenor.forwardVariance * piece[side] * Math.exp(-decay * since)) / forward
      );
    }, 0);
  const [diffusion, power] = [average('diffusion', factors.k1), Math.max(average('jump', factors.k2), 1e-3)];
  const proxy = { ...factors, omega: diffusion / power };
  const logMean = logMoment(proxy, power, start);
  const proxySmile = powerSmile(proxy, power, start);

  const rate = swapRate(pieces);
  const count = OPTION_BLOCKS * BLOCK_PATHS;
  const [rates, proxies] = [new Float64Array(count), new Float64Array(count)];
  let at = 0;
  visitStates(factors, pieces, start, OPTION_BLOCKS, (state, path) => {
    rates[at] = rate(state, path) / forward;
    proxies[at++] = Math.exp(diffusion * state.now.diffusion[path] + power * state.now.jump[path] - logMean);
  });

  return (ks) => {
    const [prices, errors] = [new Float64Array(ks.length), new Float64Array(ks.length)];
    ks.forEach((k, j) => {
      const strike = Math.exp(k);
      let [sum, squares] = [0, 0];
      for (let i = 0; i < count; i++) {
        const gap = Math.min(proxies[i], strike) - Math.min(rates[i], strike);
        sum += gap;
        squares += gap * gap;
      }
      prices[j] = Math.max(proxySmile(k) + sum / count, 0);
      errors[j] = Math.sqrt(Math.max(squares - (sum * sum) / count, 0)) / count;
    });
    return { prices, errors };
  };
}

export const meanSwapRate = (pieces: readonly Pick<Piece, 'share' | 'tenor'>[]): number =>
  pieces.reduce((sum, { share, tenor }) => sum + share * tenor.forwardVariance, 0);

/** Eq. 8, by eq. 12 where the window lies in one interval. */
export function forwardVarianceSmile(dynamics: Dynamics, start: number, end: number): ModelSmile {
  const { factors } = dynamics;
  const pieces = piecesOf(dynamics, start, end);
  const forward = meanSwapRate(pieces);
  if (pieces.length === 1)
    return { forward, outOfTheMoney: exactly(powerSmile(factors, 1, pieces[0].tenor.start)) };
  return { forward, outOfTheMoney: spanningSmile(factors, pieces, start, forward) };
}
