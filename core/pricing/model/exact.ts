import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import type { ModelEstimate } from './estimate.ts';
import { byTransform, type SmileStore } from './transforms.ts';
import { settledValue, type World } from './worlds.ts';

/** The estimate without simulation, where the model has a transform for the trade in every world. */
export function exactEstimate(
  trade: Trade,
  contracts: readonly Contract[],
  worlds: readonly World[],
  smiles: SmileStore,
): ModelEstimate | undefined {
  const today = byTransform(trade, contracts[0], worlds[0], smiles);
  if (!today) return undefined;
  const discountIn = (w: number): number => worlds[w].market.discount(contracts[w].payment.years);
  const shifted: number[] = [];
  for (let w = 1; w < worlds.length; w++) {
    const settled = settledValue(contracts[w], worlds[w]);
    const exact = settled === undefined ? byTransform(trade, contracts[w], worlds[w], smiles) : undefined;
    const value = exact ? discountIn(w) * exact.payoff : settled;
    if (value === undefined) return undefined;
    shifted.push(value);
  }
  const discount = discountIn(0);
  const engine = today.error === undefined ? 'Transform' : 'Mixing formula';
  return {
    presentValue: discount * today.payoff,
    fairStrike: today.fairStrike?.(),
    standardError: today.error && discount * today.error,
    capValue: today.capPayoff && discount * today.capPayoff,
    shifted,
    explain: [{ name: 'engine', label: 'Engine', value: engine }, ...today.steps],
    warnings: [...(today.warnings ?? [])],
  };
}
