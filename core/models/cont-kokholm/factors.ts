import type { VarianceDynamics } from './file.ts';
import { decayedYears, jumpLaw, type JumpLaw } from './jumps.ts';

/**
 * Eq. 11 in Markov form. With the Ornstein–Uhlenbeck factors A = ∫ exp(−k₁(t − s)) dZ and
 * B = Σ exp(−k₂(t − τ)) Y, the variance of an interval that starts at t is V₀ exp(ωA + B) / E exp(ωA + B).
 */
export interface Factors extends VarianceDynamics {
  readonly law: JumpLaw;
}

function limited(law: JumpLaw, largestIndexJump = Infinity): JumpLaw {
  const largest = largestIndexJump / Math.sqrt(law.secondMoment);
  return { ...law, scales: [Math.max(law.scales[0], -largest), Math.min(law.scales[1], largest)] };
}

export const factorsOf = ({ lambda, omega, k1, k2, jumps, largestIndexJump }: VarianceDynamics): Factors => ({
  lambda,
  omega,
  k1,
  k2,
  jumps,
  law: limited(jumpLaw(jumps), largestIndexJump),
});

/** The variance of ωA. */
export const diffusiveVariance = ({ omega, k1 }: Factors, years: number): number =>
  omega * omega * decayedYears(2 * k1, years);

/** ln E exp(power (ωA + B)). */
export const logMoment = (factors: Factors, power: number, years: number): number =>
  (power * power * diffusiveVariance(factors, years)) / 2 +
  factors.lambda * factors.law.exponent(power, factors.k2, years);

/** E √(V / V₀) when the interval starts: the factor A of eq. 39. */
export const convexity = (factors: Factors, years: number): number =>
  Math.exp(logMoment(factors, 0.5, years) - logMoment(factors, 1, years) / 2);

/** Seen at one time, ln(V / V₀) of an interval is diffusion × A + jump × B − drift. */
export interface Loading {
  readonly diffusion: number;
  readonly jump: number;
  readonly drift: number;
}

export function loading(factors: Factors, seenAt: number, start: number): Loading {
  const ahead = start - seenAt;
  return {
    diffusion: factors.omega * Math.exp(-factors.k1 * ahead),
    jump: Math.exp(-factors.k2 * ahead),
    drift: logMoment(factors, 1, start) - logMoment(factors, 1, ahead),
  };
}
