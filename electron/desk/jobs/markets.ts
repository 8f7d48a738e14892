import type { QuotedMarket } from '#core/market/build.ts';
import { volatilityIndex } from '#core/market/cboe/volatility-index.ts';
import type { MarketData } from '#core/market/data.ts';
import { expiryName } from '#core/market/quotes/listing.ts';
import type { ExpiryKey, ExpiryView } from '#core/market/views.ts';
import { expiryView } from '#core/market/views/expiry.ts';
import { quoteGrid } from '#core/market/views/grid.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { surfaceMap } from '#core/market/views/surface-map.ts';
import { perObject } from '#core/pricing/cache.ts';
import { marketBounds } from '#core/pricing/market-bounds.ts';
import type { JobContext } from '../job.ts';

interface Subject {
  data: MarketData;
  /** By default the snapshot's main index. */
  underlying?: string;
}

const viewJob =
  <Input extends Subject, View>(view: (market: QuotedMarket, input: Input) => View) =>
  (input: Input, { market }: JobContext): View =>
    view(market(input.data).of(input.underlying ?? input.data.underlying), input);

const briefViews = perObject((_: QuotedMarket) => new Map<string, ExpiryView>());

/** Remembered, as an edit works it out ahead of the page. */
function briefView(market: QuotedMarket, key: Omit<ExpiryKey, 'underlying'>): ExpiryView {
  const [kept, name] = [briefViews(market), expiryName(key)];
  const view = kept.get(name) ?? expiryView(market, { ...key, brief: true });
  kept.set(name, view);
  return view;
}

export const marketJobs = {
  /** Leaves in this thread's cache the view of the expiry that holds one quote of the chain. */
  fit: viewJob((market, { index }: Subject & { index: number }) => {
    const expiry = market
      .expiries()
      .find(({ listing }) => listing.entries.some((entry) => entry.index === index));
    if (expiry) briefView(market, expiry.listing);
  }),
  /** Remembered, as the launch works it out ahead of the page. */
  overview: viewJob(perObject(marketOverview)),
  expiry: viewJob((market, key: Subject & ExpiryKey & { brief?: boolean }) =>
    key.brief ? briefView(market, key) : expiryView(market, key),
  ),
  quotes: viewJob(quoteGrid),
  surface: viewJob(surfaceMap),
  bounds: viewJob(marketBounds),
  vix: viewJob((market, { days }: Subject & { days?: number }) => volatilityIndex(market, days)),
};
