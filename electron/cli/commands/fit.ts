import { expiryName } from '#core/market/quotes/listing.ts';
import type { ExpirySummary, MarketOverview } from '#core/market/views.ts';
import { Refusal } from '#core/refusal.ts';
import { DAYS_PER_YEAR } from '#core/time/moment.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import type { Register } from '../session.ts';
import { fixed, table } from '../text.ts';

const percent = (share: number | null): number | null => (share === null ? null : 100 * share);

function smiles(
  underlying: string,
  all: readonly ExpirySummary[],
  { termStructure }: MarketOverview,
): string[] {
  const expiries = all.filter(({ used }) => used > 0);
  if (expiries.length === 0) return [];
  const total = (count: 'used' | 'inside'): number =>
    expiries.reduce((sum, expiry) => sum + expiry[count], 0);
  const forwardVol = ({ years, varianceSwap }: ExpirySummary): number | undefined =>
    varianceSwap === null ? undefined : termStructure.find((point) => point.years === years)?.forwardVol;
  const rows = table(expiries, [
    { heading: 'Expiry', cell: expiryName },
    { heading: 'Days', cell: ({ years }) => years * DAYS_PER_YEAR, decimals: 1 },
    { heading: 'Forward', cell: ({ forward }) => forward, decimals: 2 },
    { heading: 'Discount', cell: ({ discount }) => discount, decimals: 4 },
    { heading: 'Quotes', cell: ({ used }) => used, decimals: 0 },
    { heading: 'Inside', cell: ({ inside }) => inside, decimals: 0 },
    { heading: 'RMSE', cell: ({ rmse }) => rmse, decimals: 2 },
    { heading: 'ATM vol', cell: ({ atmVol }) => atmVol, decimals: 2 },
    { heading: 'Var swap', cell: ({ varianceSwap }) => varianceSwap, decimals: 2 },
    { heading: 'Fwd swap', cell: forwardVol, decimals: 2 },
    { heading: 'Wings %', cell: ({ extrapolated }) => percent(extrapolated), decimals: 1 },
  ]);
  const share = fixed(percent(total('inside') / total('used')), 1);
  return [
    `${underlying} options: ${share}% of ${fixed(total('used'), 0)} quotes are fitted inside their spreads\n${rows}`,
  ];
}

function report(overview: MarketOverview): string {
  const { underlying, date, time, spot, synthetic, termStructure, futures, setAside, arbitrage } = overview;
  const section = (title: string, isShown: boolean, body: string): string[] =>
    isShown ? [`${title}\n${body}`] : [];
  const fitted = smiles(underlying, overview.expiries, overview);
  const isMarked = termStructure.some(({ varianceSwap, strip }) => varianceSwap !== strip);
  const swaps = table(termStructure, [
    { heading: 'Maturity', cell: (point) => point.date },
    { heading: 'Var swap', cell: ({ varianceSwap }) => varianceSwap, decimals: 2 },
    { heading: 'Strip', cell: ({ strip }) => strip, decimals: 2 },
    { heading: 'Fwd swap', cell: ({ forwardVol }) => forwardVol, decimals: 2 },
  ]);
  const futuresTable = table(futures, [
    { heading: 'Expiry', cell: ({ expiry }) => expiry },
    { heading: 'Future', cell: ({ future }) => future, decimals: 2 },
    { heading: 'From', cell: ({ source }) => source },
    { heading: 'Fwd swap', cell: ({ forwardVol }) => forwardVol, decimals: 2 },
    { heading: 'Basis', cell: ({ basis }) => basis, decimals: 2 },
  ]);
  const reasons = table(setAside, [
    { heading: '', cell: ({ count }) => count, decimals: 0 },
    { heading: '', cell: ({ reason }) => reason },
  ]);
  const moment = [date, time && `${time} New York`].filter(Boolean).join(' ');
  return [
    `${underlying}${spot === null ? '' : ` ${fixed(spot, 2)}`} on ${moment}${synthetic ? ' (synthetic data)' : ''}. Volatilities are in points.`,
    ...fitted,
    ...section('Variance swaps', termStructure.length > 0 && (isMarked || fitted.length === 0), swaps),
    ...smiles('VIX', overview.vixExpiries, overview),
    ...section('VIX futures', futures.length > 0, futuresTable),
    ...section('Quotes left out of the fit', setAside.length > 0, reasons),
    ...section(
      'Arbitrage in the quotes',
      arbitrage.length > 0,
      arbitrage.map(({ message }) => message).join('\n'),
    ),
  ].join('\n\n');
}

const fit: Register = (program, session) => {
  addMarketFlags(program.command('fit'))
    .description('the surface, its fit and its swap curve')
    .option('--underlying <symbol>', 'which of several underlyings (default: the main index)')
    .action(async (flags: MarketFlags & { underlying?: string }) => {
      const data = await loadMarket(session, flags);
      const overview = await session.jobs.markets.overview({
        data,
        underlying: flags.underlying?.toUpperCase(),
      });
      for (const warning of overview.warnings) session.warn(warning);
      const hasVixOnly = overview.expiries.length === 0 && overview.futures.length > 0;
      if (overview.noSurface !== null && !hasVixOnly) throw new Refusal(overview.noSurface);
      session.print(overview, () => report(overview));
    });
};

export const fitCommands: Register[] = [fit];
