import * as z from 'zod';
import type { MarketData } from '#core/market/data.ts';
import { trade } from '#core/products/trade.ts';
import {
  closesSettings,
  realisedSettings,
  rollSettings,
  simulationSettings,
  stripSettings,
} from '#core/risk/history/settings.ts';
import { hedgeableSwaps, listingOf, type MarketListing } from '#core/risk/history/strip-swaps.ts';
import { markets } from '../collections/markets.ts';
import { route } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const onMarket = z.object({ marketId: z.string().min(1).max(200) });

async function withData<Input extends { marketId: string }>(
  workspace: Workspace,
  { marketId, ...rest }: Input,
): Promise<Omit<Input, 'marketId'> & { data: MarketData }> {
  return { ...rest, data: (await workspace.of(markets).get(marketId)).data };
}

/** Real quotes never meet synthetic ones in a back-test. */
async function listingsOf(
  workspace: Workspace,
  synthetic: boolean,
): Promise<(MarketListing & { id: string })[]> {
  const all = await workspace
    .of(markets)
    .summaries(({ id, value: { data } }) => ({ id, synthetic: data.synthetic, ...listingOf(data) }));
  return all.filter((listing) => listing.synthetic === synthetic);
}

export const historyRoutes = {
  /** The symbols that have closes. */
  symbols: route(onMarket, async (input, { workspace }) =>
    Object.keys((await withData(workspace, input)).data.closes),
  ),

  realised: route(onMarket.extend({ settings: realisedSettings }), async (input, { workspace, jobs }) =>
    jobs.history.realised(await withData(workspace, input)),
  ),

  cone: route(onMarket.extend({ settings: closesSettings }), async (input, { workspace, jobs }) =>
    jobs.history.cone(await withData(workspace, input)),
  ),

  correlation: route(onMarket.extend({ settings: closesSettings }), async (input, { workspace, jobs }) =>
    jobs.history.correlation(await withData(workspace, input)),
  ),

  rolls: route(onMarket.extend({ trade, settings: rollSettings }), async (input, { workspace, jobs }) =>
    jobs.history.rolls(await withData(workspace, input)),
  ),

  /** The swaps that the saved markets follow to their end. */
  hedgeable: route(z.object({ synthetic: z.boolean() }), async ({ synthetic }, { workspace }) =>
    hedgeableSwaps(await listingsOf(workspace, synthetic)),
  ),

  strip: route(
    z.object({
      synthetic: z.boolean(),
      settings: stripSettings.required({ underlying: true, start: true, maturity: true }),
    }),
    async ({ synthetic, settings }, { workspace, jobs }) => {
      const { underlying, start, maturity } = settings;
      const listings = await listingsOf(workspace, synthetic);
      // A later market matters only for its closes, so one that spans the swap is enough.
      const later = listings
        .filter(
          ({ date, spans }) =>
            date > maturity &&
            spans.some((span) => span.symbol === underlying && span.from <= start && span.to >= maturity),
        )
        .slice(-1);
      const during = listings.filter(({ date }) => date >= start && date <= maturity);
      const snapshots: MarketData[] = [];
      for (const { id } of [...later, ...during]) snapshots.push((await workspace.of(markets).get(id)).data);
      return jobs.history.strip({ snapshots, settings });
    },
  ),

  /** The same on the demo's synthetic month of chains. */
  stripExample: route(stripSettings, (settings, { jobs }) => jobs.history.strip({ settings })),

  simulate: route(simulationSettings, (settings, { jobs }) => jobs.history.simulate(settings)),
};
