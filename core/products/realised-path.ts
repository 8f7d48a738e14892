import { type Accrual, accrueReturn, accrueVariation, copyAccrual, newAccrual } from './accrual.ts';
import { type Contract, type Outcome, type Path, settle } from './contract.ts';
import { adjustedSquares, type RealisedLeg } from './realised.ts';
import type { RealisedTerms } from './terms.ts';
import { paymentAfter, type Timeline } from './timeline.ts';

const NOTHING_ACCRUED = newAccrual(0);

/**
 * Continues a leg along a path into `state`, until the summed squared returns exceed `budget`.
 * Returns the index of the last fixing used.
 */
export function accrueAlong(leg: RealisedLeg, path: Path, state: Accrual, budget = Infinity): number {
  const { levels, variances } = path;
  const { rule, accrued } = leg;
  copyAccrual(accrued ?? NOTHING_ACCRUED, state);
  if (levels.length === 0) return 0;
  if (!accrued) state.first = state.last = levels[0];
  let step = accrued ? 0 : 1;
  if (leg.continuous) {
    const times = leg.times();
    if (accrued) accrueReturn(state, rule, path.spot, 0);
    for (; step < levels.length; step++) {
      accrueVariation(
        state,
        rule,
        levels[step],
        variances[step],
        times[step] - (step > 0 ? times[step - 1] : 0),
      );
      if (state.squares > budget) return step;
    }
  } else {
    for (; step < levels.length; step++) {
      accrueReturn(state, rule, levels[step], 1);
      if (state.squares > budget) return step;
    }
  }
  return levels.length - 1;
}

interface RealisedProduct extends Pick<Contract, 'payoff' | 'strikePower'> {
  /** Whether the strike counts only for the share of days in range. */
  readonly conditional?: boolean;
  /** Replaces realised variance as the floating amount, for a payoff that also needs the last level. */
  floating?(variance: number, lastLevel: number): number;
}

/** The contract of any product that pays a function of realised variance at maturity. */
export function realisedContract(
  terms: RealisedTerms,
  leg: RealisedLeg,
  line: Timeline,
  product: RealisedProduct,
): Contract {
  const state = newAccrual(0);
  function conclude(sums: Accrual, outcome: Outcome): void {
    const variance = leg.scale * adjustedSquares(sums, leg.meanAdjusted);
    outcome.floating = product.floating ? product.floating(variance, sums.last) : variance;
    outcome.weight = product.conditional ? sums.inRange / leg.span : 1;
  }
  const contract: Contract = {
    times: () => leg.times(),
    continuous: leg.continuous,
    observe(path, outcome) {
      outcome.step = accrueAlong(leg, path, state);
      conclude(state, outcome);
    },
    conclude,
    payoff: product.payoff,
    strikePower: product.strikePower,
    payment: paymentAfter(terms, leg.dates[leg.dates.length - 1], leg.endYears, line),
    leg,
    warnings: line.warnings,
  };
  return leg.returnsLeft === 0 ? settle(contract) : contract;
}
