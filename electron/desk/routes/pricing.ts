import * as z from 'zod';
import type { MarketData } from '#core/market/data.ts';
import type { PricingOptions } from '#core/pricing/options.ts';
import { METHODS, type PriceResult } from '#core/pricing/result.ts';
import { trade } from '#core/products/trade.ts';
import { markets } from '../collections/markets.ts';
import { sessions } from '../collections/sessions.ts';
import type { Jobs } from '../job-table.ts';
import type { TradeInput } from '../jobs/pricing.ts';
import { route, type Route } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MAX_TRADES = 200;
const MAX_MODELS = 20;

const id = z.string().min(1).max(200);

/** What a price is made from: a saved market, and a method or a saved calibration. */
export const basis = z.object({
  marketId: id,
  sessionId: id.optional(),
  method: z.enum(METHODS).optional(),
  sticky: z.enum(['strike', 'delta']).optional(),
  beta: z.number().min(-1).max(1).optional(),
  paths: z.int().positive().optional(),
  seed: z.int().min(0).optional(),
});
export type Basis = z.infer<typeof basis>;

export const oneTrade = z.object({ basis, trade });

export async function loadBasis(
  { marketId, sessionId, ...options }: Basis,
  workspace: Workspace,
): Promise<{ data: MarketData; options: PricingOptions }> {
  const { data } = await workspace.of(markets).get(marketId);
  const session = sessionId === undefined ? undefined : await workspace.of(sessions).get(sessionId);
  return { data, options: { ...options, model: session?.file } };
}

export const loadTrade = async (
  input: z.infer<typeof oneTrade>,
  workspace: Workspace,
): Promise<TradeInput> => ({
  ...(await loadBasis(input.basis, workspace)),
  trade: input.trade,
});

/** A request about one trade, which one job answers. */
const tradeRoute = <Output>(
  pick: (jobs: Jobs['pricing']) => (input: TradeInput) => Promise<Output>,
): Route<typeof oneTrade, Output> =>
  route(oneTrade, async (input, { workspace, jobs }): Promise<Output> =>
    pick(jobs.pricing)(await loadTrade(input, workspace)),
  );

export const pricingRoutes = {
  /** Spot and closes of each underlying, the main one first. */
  levels: route(z.object({ marketId: id }), async (input, { workspace, jobs }) =>
    jobs.pricing.levels({ data: (await loadBasis(input, workspace)).data }),
  ),

  price: route(
    z.object({
      basis,
      trades: z.array(trade).max(MAX_TRADES),
      greeks: z.boolean(),
      quick: z.boolean().optional(),
    }),
    async ({ basis: chosen, trades, ...depth }, { workspace, jobs }) => {
      const { data, options } = await loadBasis(chosen, workspace);
      return jobs.pricing.price({ data, trades, options: { ...options, ...depth } });
    },
  ),

  /** The trade under each method that needs no model. */
  byMethod: tradeRoute((jobs) => jobs.byMethod),

  /** The trade under each calibration, by its id. */
  byModel: route(
    oneTrade.extend({ sessionIds: z.array(id).max(MAX_MODELS) }),
    async (input, { workspace, jobs }) => {
      const results: Record<string, PriceResult> = {};
      for (const sessionId of input.sessionIds) {
        const { data, options } = await loadBasis({ ...input.basis, sessionId }, workspace);
        [results[sessionId]] = await jobs.pricing.price({
          data,
          trades: [input.trade],
          options: { ...options, greeks: false },
        });
      }
      return results;
    },
  ),

  details: tradeRoute((jobs) => jobs.details),
  par: tradeRoute((jobs) => jobs.par),
  jointHedge: tradeRoute((jobs) => jobs.jointHedge),
  seedSpread: tradeRoute((jobs) => jobs.seedSpread),
};
