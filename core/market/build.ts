import { Refusal, unlessRefused } from '../refusal.ts';
import { fromPoints } from '../units.ts';
import { chainOf, type Closes, type MarketData } from './data.ts';
import { countEdited } from './edit.ts';
import { once } from './lazy.ts';
import type { Market, Surface, VixMarket } from './market.ts';
import { markSurface } from './marks.ts';
import { MarketMemory } from './memory.ts';
import { findArbitrage } from './quotes/arbitrage.ts';
import { listQuotes } from './quotes/listing.ts';
import { findRates, type Rates } from './rates.ts';
import { beginSurface, type FittedSurface } from './surface/fit.ts';
import { flatSurface } from './surface/vol-smile.ts';
import {
  type Expiry,
  nameExpiries,
  noQuotesRefusal,
  readUnderlying,
  type Underlying,
  VIX,
} from './underlying.ts';
import type { QuoteArbitrage } from './views.ts';
import { buildVixMarket } from './vix-market.ts';

/** A market that also shows what became of its quotes. */
export interface QuotedMarket extends Market {
  expiries(): readonly Expiry[];
  arbitrage(): readonly QuoteArbitrage[];
  of(underlying: string): QuotedMarket;
  /** For a quick look at one listed expiry: its surface holds there, and the later ones need not be fitted. */
  atExpiry(years: number): QuotedMarket;
}

/** What the symbols of one snapshot share. */
interface Snapshot {
  readonly data: MarketData;
  readonly memory: MarketMemory;
  rates(symbol: string): Rates;
  underlying(symbol: string): Underlying;
  vix(): VixMarket;
  market(symbol: string): QuotedMarket;
}

function bySymbol<Value>(make: (symbol: string) => Value): (symbol: string) => Value {
  const made = new Map<string, () => Value>();
  return (symbol) => {
    const value = made.get(symbol) ?? once(() => make(symbol));
    made.set(symbol, value);
    return value();
  };
}

function closesUpToDate(data: MarketData, symbol: string): Closes | undefined {
  if (!Object.hasOwn(data.closes, symbol)) return undefined;
  const closes = data.closes[symbol];
  const count = closes.dates.findLastIndex((date) => date <= data.date) + 1;
  if (count === closes.dates.length) return closes;
  return { dates: closes.dates.slice(0, count), levels: closes.levels.slice(0, count) };
}

function marketOf(
  snapshot: Snapshot,
  symbol: string,
  closes: (symbol: string) => Closes | undefined,
): QuotedMarket {
  const { data } = snapshot;
  const isMain = symbol === data.underlying;
  const flatVol = isMain ? data.flatVol : undefined;
  const own = once(() => snapshot.underlying(symbol));
  const rates = once(() => snapshot.rates(symbol));
  const noSpot = (): never => {
    throw new Refusal(
      `This market has no ${symbol} level. Load a chain or closes, or give spot in a market file or the marks.`,
    );
  };
  const fit = once(() => beginSurface(own().slices, snapshot.memory.surface));
  const fitted = once((): FittedSurface => {
    if (flatVol !== undefined) return { surface: flatSurface(fromPoints(flatVol)), dropped: [] };
    if (symbol === VIX) {
      throw new Refusal(
        'VIX options price only VIX futures and options. Load an SPX chain for anything else.',
      );
    }
    if (own().slices.length === 0) throw noQuotesRefusal(symbol, own().expiries);
    return fit().whole();
  });
  const swapMarks = isMain ? (data.varianceSwaps ?? {}) : {};
  const surface = once((): Surface => markSurface(fitted().surface, swapMarks, data));

  const arbitrage = once(() => findArbitrage(symbol, own().slices, symbol !== VIX));

  const warnings = once(() => {
    const found = [...data.warnings, ...rates().warnings, ...own().warnings];
    const hasSmiles = symbol !== VIX && own().slices.length > 0;
    if (hasSmiles && flatVol !== undefined)
      found.push(`A flat volatility of ${flatVol} overrides the ${symbol} chain.`);
    const dropped = hasSmiles ? (unlessRefused(fitted)?.dropped ?? []) : [];
    if (dropped.length > 0) {
      found.push(
        `No smile free of arbitrage was found for ${nameExpiries(dropped)}; neighbouring expiries stand in.`,
      );
    }
    if (Object.keys(swapMarks).length > 0) {
      found.push("Variance swap rates follow the desk's marks; options are priced from the smiles alone.");
    }
    const edited = countEdited(data);
    if (edited > 0)
      found.push(`${edited === 1 ? 'One quote was' : `${edited} quotes were`} changed or excluded by hand.`);
    if (flatVol === undefined && arbitrage().length > 0) {
      const [largest, ...others] = arbitrage();
      const more =
        others.length > 0
          ? ` It is the largest of ${others.length + 1}, which voldesk fit and the Market screen list.`
          : '';
      found.push(`${largest.message} The fit cannot stay inside those quotes.${more}`);
    }
    return found;
  });

  const market: QuotedMarket = {
    underlying: symbol,
    date: data.date,
    time: data.time,
    data,
    spot: () => own().spot ?? noSpot(),
    forward: (years) => own().forward?.(years) ?? noSpot(),
    discount: (years) => rates().discount(years),
    slices: () => (flatVol === undefined ? own().slices : []),
    expiries: () => own().expiries,
    arbitrage,
    surface,
    vix: () => snapshot.vix(),
    closes: (other = symbol) => closes(other),
    of: (other) => snapshot.market(other),
    warnings,
    atExpiry(years) {
      // Marks are laid over the whole strip.
      const isPlain = flatVol === undefined && symbol !== VIX && Object.keys(swapMarks).length === 0;
      const begun = isPlain ? fit().upTo(years) : undefined;
      return begun ? { ...market, surface: () => begun } : market;
    },
  };
  return market;
}

/** The market of the snapshot's main underlying. Nothing is cleaned or fitted until it is asked for. */
export const buildMarket = (data: MarketData): QuotedMarket => buildRemembering(data, new MarketMemory());

/** The same market, sooner where a like one was fitted with this memory. */
export function buildRemembering(data: MarketData, memory: MarketMemory): QuotedMarket {
  const listings = bySymbol((symbol) => {
    const chain = chainOf(data, symbol);
    return chain ? listQuotes(chain, data) : [];
  });
  const rates = bySymbol((symbol) => {
    const preferred = symbol === VIX ? [data.underlying, VIX] : [symbol, data.underlying, VIX];
    return findRates(
      data,
      [...new Set(preferred)].flatMap((name) => chainOf(data, name) ?? []),
      (chain) => listings(chain.underlying),
      memory.rates,
    );
  });
  const closes = bySymbol((symbol) => closesUpToDate(data, symbol));
  const snapshot: Snapshot = {
    data,
    memory,
    rates,
    underlying: bySymbol((symbol) =>
      readUnderlying(data, symbol, listings(symbol), rates(symbol).discount, memory.expiries),
    ),
    vix: once(() => buildVixMarket(data, snapshot.underlying(VIX))),
    market: bySymbol((symbol) => marketOf(snapshot, symbol, closes)),
  };
  return snapshot.market(data.underlying);
}
