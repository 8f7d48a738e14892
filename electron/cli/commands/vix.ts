import { InvalidArgumentError } from 'commander';
import { INDEX_TENORS } from '#core/market/cboe/expiries.ts';
import { expiryName } from '#core/market/quotes/listing.ts';
import type { VixIndex, VixTerm } from '#core/market/views.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import type { Register } from '../session.ts';
import { fixed, table } from '../text.ts';

interface VixFlags extends MarketFlags {
  tenor?: number;
  underlying?: string;
  strikes?: boolean;
}

function tenorFlag(text: string): number {
  const named = Object.entries(INDEX_TENORS).find(([name]) => name === text.toLowerCase());
  const days = named?.[1] ?? Number(/^(\d{1,3})d?$/i.exec(text)?.[1]);
  if (days > 0) return days;
  throw new InvalidArgumentError(`Give ${Object.keys(INDEX_TENORS).join(', ')}, or a number of days.`);
}

const strikeTable = (term: VixTerm): string =>
  `${expiryName(term)}\n${table(term.contributions, [
    { heading: 'Strike', cell: ({ strike }) => strike, decimals: 2 },
    { heading: 'Option', cell: ({ type }) => type },
    { heading: 'Mid', cell: ({ mid }) => mid, decimals: 3 },
    { heading: 'ΔK', cell: ({ deltaK }) => deltaK, decimals: 2 },
    { heading: 'Contribution', cell: ({ contribution }) => contribution, decimals: 10 },
  ])}`;

function report(
  { underlying, date, days, index, varianceSwap, terms }: VixIndex,
  withStrikes: boolean,
): string {
  const swap =
    varianceSwap === null ? '' : `\nVariance swap rate of the fitted surface: ${fixed(varianceSwap, 2)}`;
  return [
    `${days}-day volatility index of ${underlying} on ${date}: ${fixed(index, 2)}${swap}`,
    table(terms, [
      { heading: 'Expiry', cell: expiryName },
      { heading: 'Minutes', cell: ({ minutes }) => minutes, decimals: 0 },
      { heading: 'Rate %', cell: ({ rate }) => 100 * rate, decimals: 4 },
      { heading: 'Forward', cell: ({ forward }) => forward, decimals: 4 },
      { heading: 'K0', cell: ({ k0 }) => k0, decimals: 2 },
      { heading: 'Strikes', cell: ({ strikes }) => strikes, decimals: 0 },
      { heading: 'Variance', cell: ({ variance }) => variance, decimals: 8 },
      { heading: 'Weight', cell: ({ weight }) => weight, decimals: 4 },
    ]),
    ...(withStrikes ? terms.map(strikeTable) : []),
  ].join('\n\n');
}

const vix: Register = (program, session) => {
  addMarketFlags(program.command('vix'))
    .description('the Cboe volatility index of a chain')
    .option('--tenor <tenor>', '9d, 30d, 3m, 6m, 1y, or a number of days (default: 30d)', tenorFlag)
    .option('--underlying <symbol>', 'which of several underlyings (default: the main index)')
    .option('--strikes', "list each strike's contribution")
    .action(async (flags: VixFlags) => {
      const data = await loadMarket(session, flags);
      const underlying = flags.underlying?.toUpperCase();
      const index = await session.jobs.markets.vix({ data, underlying, days: flags.tenor });
      for (const warning of index.warnings) session.warn(warning);
      const label = data.synthetic ? 'Synthetic data\n' : '';
      session.print(index, () => label + report(index, flags.strikes ?? false));
    });
};

export const vixCommands: Register[] = [vix];
