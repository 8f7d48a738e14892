import { fixed } from '../../figures.ts';
import type { ModelSmile } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import { quotedVixFuture, vixExpiryOf } from '../../products/vix.ts';
import { toPoints } from '../../units.ts';
import type { Step } from '../result.ts';
import { realisedTransform } from './realised-transform.ts';
import type { World } from './worlds.ts';

/** An expected payoff in currency, not discounted, from what the model knows without the simulation engine. */
export interface Exact {
  readonly payoff: number;
  /** Where the model's own formula rests on a sample. */
  readonly error?: number;
  /** What the cap adds to `payoff`. */
  readonly capPayoff?: number;
  /** Shifted worlds never ask. */
  readonly fairStrike?: () => number | undefined;
  readonly steps: readonly Step[];
  readonly warnings?: readonly string[];
}

/** Keeps a model's smile of one kind and time for the trades that follow. */
export type SmileStore = (
  world: World,
  key: string,
  make: () => ModelSmile | undefined,
) => ModelSmile | undefined;

const KEPT_SMILES = 256;

export function smileStore(): SmileStore {
  const byModel = new Map<World['model'], Map<string, ModelSmile | undefined>>();
  return ({ model }, key, make) => {
    const kept = byModel.get(model) ?? new Map<string, ModelSmile | undefined>();
    byModel.set(model, kept);
    if (kept.has(key)) return kept.get(key);
    if (kept.size >= KEPT_SMILES) kept.clear();
    return kept.set(key, make()).get(key);
  };
}

/** A call or a put: the payoff at the forward, and the time value from the smile at the contract's own size. */
function option(
  contract: Contract,
  smile: ModelSmile,
  forward: number,
  strike: number,
  step: Omit<Step, 'value'>,
): Exact {
  const steps = [{ ...step, value: forward }];
  const atForward = contract.payoff(forward, 1);
  if (!(strike > 0 && forward > 0)) return { payoff: atForward, steps };
  const size = (contract.payoff(0, 1) + contract.payoff(2 * strike, 1)) / strike;
  const { prices, errors } = smile.outOfTheMoney([Math.log(strike / forward)]);
  return {
    payoff: atForward + size * forward * prices[0],
    error: errors && Math.abs(size) * forward * errors[0],
    steps: [
      ...steps,
      {
        name: 'timeValue',
        label: 'Time value of one unit, not discounted',
        value: forward * prices[0],
        unit: step.unit,
      },
    ],
  };
}

/** The futures' tick, in points. */
const VIX_TICK = 0.05;

/** A listed contract has a mark, and a value that rests on another future is not it. */
const offTheFuture = (own: number, quoted: number | undefined): string[] =>
  quoted !== undefined && Math.abs(own - quoted) > VIX_TICK
    ? [
        `This value rests on the model's VIX future of ${fixed(own)}, but the market's is ${fixed(quoted)}. For a mark to market, price it without a model.`,
      ]
    : [];

/** Undefined where the model offers no transform for the contract. */
export function byTransform(
  trade: Trade,
  contract: Contract,
  world: World,
  smiles: SmileStore,
): Exact | undefined {
  const { model, market } = world;
  const { window, leg } = contract;
  if (trade.product === 'european-option') {
    const [years] = contract.times();
    const smile = smiles(world, `index ${years}`, () => model.indexSmile?.(years));
    return (
      smile &&
      option(contract, smile, market.forward(years), trade.strike, { name: 'forward', label: 'Forward' })
    );
  }
  if (window && (trade.product === 'vix-future' || trade.product === 'vix-option')) {
    const smile = smiles(world, `vix ${window.from}`, () => model.vixSmile?.(window.from));
    if (!smile) return undefined;
    const own = toPoints(smile.forward);
    const step = { name: 'vixFuture', label: "The model's VIX future", unit: 'points' };
    const quoted = quotedVixFuture(market, vixExpiryOf(trade));
    const warnings = offTheFuture(own, quoted);
    if (trade.product === 'vix-future')
      return {
        payoff: contract.payoff(own, 1),
        fairStrike: () => own,
        steps: [{ ...step, value: own }],
        warnings,
      };
    return quoted && model.vixOnMarketFuture
      ? option(contract, smile, quoted, trade.strike, { ...step, label: "The market's VIX future" })
      : { ...option(contract, smile, own, trade.strike, step), warnings };
  }
  if (window && leg && trade.product === 'forward-variance-option') {
    const [from, to] = [Math.max(window.from, 0), window.to];
    const step = { name: 'forwardVariance', label: 'Forward variance', unit: 'variance points' };
    if (from === 0) {
      const variation = model.expectedVariation?.(0, Math.max(to, 0));
      if (variation === undefined) return undefined;
      return {
        payoff: contract.payoff(leg.scale * variation, 1),
        steps: [{ ...step, value: leg.scale * variation }],
      };
    }
    const smile = smiles(world, `swap ${from} ${to}`, () => model.forwardVarianceSmile?.(from, to));
    return smile && option(contract, smile, leg.scale * (to - from) * smile.forward, trade.strike ** 2, step);
  }
  return contract.timer ? undefined : realisedTransform(trade, contract, world);
}
