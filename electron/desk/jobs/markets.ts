import type { QuotedMarket } from '#core/market/build.ts';
import { volatilityIndex } from '#core/market/cboe/volatility-index.ts';
import type { MarketData } from '#core/market/data.ts';
import { Latest } from '#core/market/lazy.ts';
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

const briefViews = perObject((_: QuotedMarket) => new Latest<null, ExpiryView>(Object.is));

/** Remembered, as an edit works it out ahead of the page. */
const briefView = (market: QuotedMarket, { expiry, settlement }: Omit<ExpiryKey, 'underlying'>): ExpiryView =>
  briefViews(market).of(`${expiry} ${settlement}`, null, () =>
    expiryView(market, { expiry, settlement, brief: true }),
  );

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
