import type { MarketShift } from '../market/market.ts';
import type { Greeks } from './result.ts';

/** The sizes of the central differences: a share of spot, volatility points, and a decimal rate. */
export interface Bumps {
  readonly spot: number;
  readonly vol: number;
  readonly rate: number;
}

/** A vanilla is smooth in spot and may expire today, so its step is fine. */
export const VANILLA_BUMPS: Bumps = { spot: 0.0002, vol: 0.02, rate: 0.001 };
/** An integral over a fitted smile needs a step well above its quadrature's error. */
export const STRIP_BUMPS: Bumps = { spot: 0.005, vol: 0.1, rate: 0.001 };
/** A simulation needs one that enough paths feel. */
export const MODEL_BUMPS: Bumps = { spot: 0.01, vol: 0.5, rate: 0.001 };

export const greekShifts = ({ spot, vol, rate }: Bumps, sticky?: MarketShift['sticky']): MarketShift[] =>
  [{ spot }, { spot: -spot }, { vol }, { vol: -vol }, { days: 1 }, { rate }, { rate: -rate }].map(
    (shift) => ({
      ...shift,
      sticky,
    }),
  );

/** `shifted` starts with the values under `greekShifts`. Spot is asked for only if the value depends on it. */
export function greeksFrom(
  value: number,
  shifted: readonly number[],
  bumps: Bumps,
  spot: () => number,
): Greeks {
  const [up, down, volUp, volDown, tomorrow, rateUp, rateDown] = shifted;
  const step = up === value && down === value ? 1 : bumps.spot * spot();
  return {
    delta: (up - down) / (2 * step),
    gamma: (up - 2 * value + down) / (step * step),
    vega: (volUp - volDown) / (2 * bumps.vol),
    theta: tomorrow - value,
    rho: (0.01 * (rateUp - rateDown)) / (2 * bumps.rate),
  };
}
