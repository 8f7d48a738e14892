import type { Details } from '#core/pricing/details.ts';
import { byNote } from '#core/pricing/notes.ts';
import type { PriceResult, RefusedTrade, Valuation } from '#core/pricing/result.ts';
import { readInput } from '../files.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import { addPricingFlags, type PricingFlags, pricingOptionsOf } from '../pricing-flags.ts';
import { readOptionsOf } from '../read-flags.ts';
import type { Register, Session } from '../session.ts';
import { type Column, fixed, oneLine, table } from '../text.ts';

interface Flags extends MarketFlags, PricingFlags {
  greeks: boolean;
  explain?: boolean;
  hedge?: boolean;
}

const VALUES: Column<Valuation>[] = [
  { heading: 'Trade', cell: (row) => row.id },
  { heading: 'Product', cell: (row) => row.product },
  { heading: 'Method', cell: (row) => row.method },
  { heading: 'Ccy', cell: (row) => row.currency },
  { heading: 'Present value', cell: (row) => row.presentValue, decimals: 2 },
  { heading: 'Fair strike', cell: (row) => row.fairStrike, decimals: 3 },
  { heading: 'Std error', cell: (row) => row.standardError, decimals: 3 },
  { heading: 'Realised', cell: (row) => row.realisedVol, decimals: 3 },
  { heading: 'Cap value', cell: (row) => row.capValue, decimals: 2 },
  { heading: 'Payoff', cell: (row) => row.payoff, decimals: 2 },
  { heading: 'Exercise', cell: (row) => row.exerciseDate },
];

const GREEKS: Column<Valuation>[] = [
  { heading: 'Trade', cell: (row) => row.id },
  { heading: 'Delta /pt', cell: (row) => row.greeks?.delta, decimals: 3 },
  { heading: 'Gamma /pt²', cell: (row) => row.greeks?.gamma, decimals: 6 },
  { heading: 'Vega /vol pt', cell: (row) => row.greeks?.vega, decimals: 2 },
  { heading: 'Theta /day', cell: (row) => row.greeks?.theta, decimals: 2 },
  { heading: 'Rho /1%', cell: (row) => row.greeks?.rho, decimals: 2 },
];

/** Enough digits to redo the price from them. */
function figure(value: number | string): string {
  if (typeof value === 'string') return value;
  const size = Math.abs(value);
  return fixed(value, Number.isInteger(value) ? 0 : size >= 1e4 ? 2 : size >= 1 ? 5 : 8);
}

const workingOf = ({ id, explain }: Valuation): string =>
  table(explain, [
    { heading: `Working of ${id}`, cell: (step) => step.label },
    { heading: 'Value', cell: (step) => figure(step.value), align: 'right' },
    { heading: 'Unit', cell: (step) => step.unit },
  ]);

type Hedged = Valuation & Pick<Details, 'quote' | 'hedge'>;

function hedgeOf({ id, currency, quote, hedge }: Hedged): string {
  if (!hedge) return `${oneLine(id)} has no hedge in this market's listed options.`;
  const orders = table(hedge.orders, [
    { heading: `Hedge of ${id}`, cell: (order) => (order.contracts > 0 ? 'buy' : 'sell') },
    { heading: 'Contracts', cell: (order) => Math.abs(order.contracts), decimals: 0 },
    { heading: 'Instrument', cell: (order) => `${order.underlying} ${order.instrument}` },
    { heading: 'Expiry', cell: (order) => `${order.expiry} ${order.settlement}` },
    { heading: 'Strike', cell: (order) => order.strike, decimals: 2 },
    { heading: 'Price', cell: (order) => order.price, decimals: 2 },
    { heading: 'Cost', cell: (order) => order.cost, decimals: 2 },
  ]);
  const [what, decimals] = quote?.of === 'fairStrike' ? ['Fair strike', 3] : ['Present value', 2];
  return [
    orders,
    `Cost ${fixed(hedge.cost, 2)} ${oneLine(currency)} across the spread, ${fixed(hedge.midCost, 2)} at mid.`,
    ...(quote ? [`${what} ${fixed(quote.bid, decimals)} bid, ${fixed(quote.ask, decimals)} ask.`] : []),
    ...hedge.notes,
  ].join('\n');
}

async function price(file: string, flags: Flags, session: Session): Promise<void> {
  const list = await session.jobs.files.trades({
    file: await readInput(file),
    options: readOptionsOf(flags),
  });
  const options = { ...(await pricingOptionsOf(flags)), greeks: flags.greeks };
  const data = await loadMarket(session, flags);
  const trades = list.entries.flatMap((entry) => ('trade' in entry ? entry.trade : []));
  const answers: (Hedged | RefusedTrade)[] = await session.jobs.pricing.price({ data, trades, options });
  for (const [i, answer] of flags.hedge ? answers.entries() : []) {
    if ('error' in answer) continue;
    const { quote, hedge } = await session.jobs.pricing.details({ data, trade: trades[i], options });
    answers[i] = { ...answer, quote, hedge };
  }
  let next = 0;
  const results = list.entries.map((entry): PriceResult =>
    'trade' in entry ? answers[next++] : { id: entry.id, error: entry.error },
  );
  const priced = results.filter((result): result is Valuation => !('error' in result));

  const { underlying, date, time, synthetic } = data;
  session.print({ underlying, date, time, synthetic, results, warnings: list.warnings }, () => {
    const heading = `${underlying} on ${date}${time ? ` at ${time}` : ''}${synthetic ? ' (synthetic data)' : ''}`;
    if (priced.length === 0) return `${heading}: no trade was priced.`;
    const greeks = flags.greeks ? [table(priced, GREEKS)] : [];
    return [
      heading,
      table(priced, VALUES),
      ...greeks,
      ...(flags.explain ? priced.map(workingOf) : []),
      ...(flags.hedge ? priced.map(hedgeOf) : []),
    ].join('\n\n');
  });
  if (!session.flags.json) {
    for (const warning of [...list.warnings, ...byNote(priced)]) session.warn(oneLine(warning));
  }
  for (const result of results) {
    if ('error' in result) session.refuse(`${file}, trade ${oneLine(result.id)}: ${result.error}`);
  }
}

const priceCommand: Register = (program, session) => {
  const command = program
    .command('price')
    .description('value trades, with their fair strikes and Greeks')
    .argument('<trades>', 'JSON, CSV, a workbook or FpML');
  addPricingFlags(addMarketFlags(command))
    .option('--no-greeks', 'leave out the Greeks')
    .option('--explain', 'print the working of each price')
    .option('--hedge', 'add the bid and ask, and the hedge in listed options')
    .action((file: string, flags: Flags) => price(file, flags, session));
};

export const priceCommands: Register[] = [priceCommand];
