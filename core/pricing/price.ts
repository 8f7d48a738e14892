import type { Market, MarketShift } from '../market/market.ts';
import { shiftMarket } from '../market/shift.ts';
import type { Contract } from '../products/contract.ts';
import { parseTrade } from '../products/parse.ts';
import { marketOf, resolveTrade } from '../products/resolve.ts';
import { slipsOf } from '../products/slips.ts';
import { currencyOf, type Trade } from '../products/trade.ts';
import { Refusal } from '../refusal.ts';
import { inline, type Run } from '../run.ts';
import { perObject } from './cache.ts';
import { type Bumps, greeksFrom, greekShifts, MODEL_BUMPS, STRIP_BUMPS, VANILLA_BUMPS } from './greeks.ts';
import { chooseMethod, marketMethods } from './methods.ts';
import { priceByModel } from './model/price.ts';
import type { PricingOptions } from './options.ts';
import { type Estimate, type Setting, Working } from './pricer.ts';
import { valueIn } from './pricers.ts';
import type { Method, PriceResult, RefusedTrade, Step, Valuation } from './result.ts';
import { settlingOnFuture } from './vix/future.ts';

/** What a method finds. `shifted` holds the present value under the Greeks' shifts, then the scenarios. */
interface Priced {
  readonly estimate: Estimate & Pick<Valuation, 'payoff' | 'standardError'>;
  readonly explain: Step[];
  readonly warnings: readonly string[];
  readonly shifted: readonly number[];
}

interface Position {
  readonly trade: Trade;
  readonly market: Market;
  readonly contract: Contract;
}

/** Trades that a model prices in one go, by their places in the list. */
interface ModelBatch {
  readonly market: Market;
  readonly bumps: Bumps;
  readonly positions: Map<number, Position>;
}

function refused(input: unknown, index: number, error: unknown): RefusedTrade {
  if (!(error instanceof Refusal)) throw error;
  const given = typeof input === 'object' && input !== null && 'id' in input ? input.id : undefined;
  const id = typeof given === 'string' || typeof given === 'number' ? String(given) : `#${index + 1}`;
  return { id, error: error.message, field: error.field };
}

const shiftsOf = (options: PricingOptions, bumps: Bumps): MarketShift[] => [
  ...(options.greeks === false ? [] : greekShifts(bumps, options.sticky)),
  ...(options.scenarios ?? []),
];

/** The Greeks' markets live as long as their own, so that every trade and every reprice shares their smiles. */
const greekMarkets = perObject<Market, Map<string, Market>>(() => new Map());

function shiftedMarkets(base: Market, options: PricingOptions, bumps: Bumps): Market[] {
  const kept = greekMarkets(base);
  const forGreeks = shiftsOf({ ...options, scenarios: [] }, bumps).map((shift) => {
    const key = JSON.stringify(shift);
    const market = kept.get(key) ?? shiftMarket(base, shift);
    kept.set(key, market);
    return market;
  });
  return [...forGreeks, ...(options.scenarios ?? []).map((shift) => shiftMarket(base, shift))];
}

function priceFromMarket(
  { trade, market: base, contract }: Position,
  setting: Pick<Setting, 'method' | 'beta'>,
  markets: readonly Market[],
): Priced {
  const working = new Working();
  const { method, beta } = setting;
  const estimate = valueIn(trade, { contract, market: base, base, method, beta, working });
  const shifted = markets.map((market) => {
    const rolled =
      market.date === base.date || contract.payment.paid
        ? contract
        : resolveTrade(settlingOnFuture(trade, { contract, market: base }), base, market);
    const { presentValue } = valueIn(trade, { contract: rolled, market, base, method, beta });
    if (Number.isFinite(presentValue) || !rolled.settled) return presentValue;
    working.warn(
      'With no further move the trade would divide by a variance of zero, so time is not moved to its end.',
    );
    return estimate.presentValue;
  });
  working.step('presentValue', 'Present value', estimate.presentValue + 0, currencyOf(trade));
  return {
    estimate,
    shifted,
    explain: working.steps.concat(working.comparisons),
    warnings: working.warnings,
  };
}

const isFiniteStep = ({ value }: Step): boolean => typeof value === 'string' || Number.isFinite(value);

function valuationOf(
  { trade, market, contract }: Position,
  priced: Priced,
  method: Method,
  bumps: Bumps,
  options: PricingOptions,
): Valuation {
  const { estimate, explain, shifted } = priced;
  const { presentValue, fairStrike, payoff } = estimate;
  if (
    !Number.isFinite(
      shifted.reduce((sum, value) => sum + value, presentValue + (fairStrike ?? 0) + (payoff ?? 0)),
    )
  ) {
    throw new Refusal(
      'These terms have no finite value in this market. Check them for an extreme exponent, strike or date.',
    );
  }
  // Adding zero turns a short's −0 into 0.
  return {
    id: trade.id,
    product: trade.product,
    method,
    currency: currencyOf(trade),
    presentValue: presentValue + 0,
    fairStrike,
    standardError: estimate.standardError,
    realisedVol: contract.leg?.realisedVol,
    payoff,
    exerciseDate: estimate.exerciseDate,
    capValue: estimate.capValue,
    greeks:
      options.greeks === false ? undefined : greeksFrom(presentValue, shifted, bumps, () => market.spot()),
    scenarios: options.scenarios && shifted.slice(shifted.length - options.scenarios.length),
    explain: explain.every(isFiniteStep) ? explain : explain.filter(isFiniteStep),
    warnings: (trade.warnings ?? [])
      .concat(slipsOf(trade, contract, market), contract.warnings, priced.warnings, market.warnings())
      .filter((warning, i, all) => all.indexOf(warning) === i),
  };
}

/** They price a vanilla without simulation. */
const SMOOTH_MODELS: readonly string[] = ['heston', 'cont-kokholm'];

const TRADES_A_REPORT = 64;

/** Trades of one maturity follow each other, so that they share what is worked out from its smile. */
export function byMaturity(inputs: readonly unknown[]): number[] {
  const keys = inputs.map((input) =>
    typeof input === 'object' && input !== null && 'maturity' in input ? String(input.maturity) : '',
  );
  return keys.map((_, i) => i).sort((a, b) => (keys[a] < keys[b] ? -1 : Number(keys[a] > keys[b])));
}

/** Prices what needs no model, and leaves the places of the rest empty. */
function firstPass(
  inputs: readonly unknown[],
  market: Market,
  options: PricingOptions,
  run: Run,
): { results: PriceResult[]; forModel: ModelBatch[] } {
  const { model, beta = 0, method: asked = model && 'model' } = options;
  const results = Array.from<PriceResult>({ length: inputs.length });
  const forModel: ModelBatch[] = [];
  const shifted = perObject((base: Market) =>
    perObject((bumps: Bumps) => shiftedMarkets(base, options, bumps)),
  );

  byMaturity(inputs).forEach((index, done) => {
    if (done % TRADES_A_REPORT === TRADES_A_REPORT - 1 && asked !== 'model') {
      run.progress({ stage: 'Pricing trades', fraction: done / inputs.length });
    }
    try {
      const trade = parseTrade(inputs[index]);
      const own = marketOf(trade, market);
      const position = { trade, market: own, contract: resolveTrade(trade, own) };
      const { settled } = position.contract;
      if (asked === 'model' && !settled) {
        if (!model) throw new Refusal('The method model needs a model. Give one with --model.', 'method');
        const bumps =
          trade.product === 'european-option' && SMOOTH_MODELS.includes(model.model)
            ? VANILLA_BUMPS
            : MODEL_BUMPS;
        const batch = forModel.find((one) => one.market === own && one.bumps === bumps);
        if (batch) batch.positions.set(index, position);
        else forModel.push({ market: own, bumps, positions: new Map([[index, position]]) });
        return;
      }
      const method = settled || asked === 'model' ? marketMethods(trade)[0] : chooseMethod(trade, own, asked);
      const bumps = trade.product === 'european-option' ? VANILLA_BUMPS : STRIP_BUMPS;
      const priced = priceFromMarket(position, { method, beta }, shifted(own)(bumps));
      results[index] = valuationOf(position, priced, asked ?? method, bumps, options);
    } catch (error) {
      results[index] = refused(inputs[index], index, error);
    }
  });
  return { results, forModel };
}

/** `priceTrades` without a model, for a task, which cannot wait. */
export const priceOnSmiles = (
  inputs: readonly unknown[],
  market: Market,
  options: PricingOptions,
): PriceResult[] => firstPass(inputs, market, { ...options, model: undefined }, inline).results;

/**
 * Prices term sheets as they were read; results come in the same order. A trade that cannot be priced is refused
 * with its reason, and the rest go on.
 */
export async function priceTrades(
  inputs: readonly unknown[],
  market: Market,
  options: PricingOptions = {},
  run: Run = inline,
): Promise<PriceResult[]> {
  const { model } = options;
  const { results, forModel } = firstPass(inputs, market, options, run);
  for (const { market: own, bumps, positions } of forModel) {
    if (!model) continue;
    const trades = [...positions.values()].map(({ trade }) => trade);
    const estimates = await priceByModel(trades, own, shiftsOf(options, bumps), { ...options, model }, run);
    [...positions].forEach(([index, position], i) => {
      try {
        const estimate = estimates[i];
        if (estimate instanceof Refusal) throw estimate;
        results[index] = valuationOf(position, { ...estimate, estimate }, 'model', bumps, options);
      } catch (error) {
        results[index] = refused(inputs[index], index, error);
      }
    });
  }
  return results;
}
