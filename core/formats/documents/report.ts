import { counted, fixed, level, percent, signed, significant } from '../../figures.ts';
import type { MarketData } from '../../market/data.ts';
import type { ContKokholmFile } from '../../models/cont-kokholm/file.ts';
import type { Fixing } from '../../pricing/details.ts';
import type { PricingOptions } from '../../pricing/options.ts';
import type { Method, Step, Valuation } from '../../pricing/result.ts';
import { unlessRefused } from '../../refusal.ts';
import { resolveTrade } from '../../products/resolve.ts';
import {
  factsOf,
  longDate,
  type Block,
  type Document,
  type Fact,
  type Section,
  type Subject,
} from './document.ts';
import { priceFacts } from './price-facts.ts';
import { headOf, termFacts } from './terms.ts';
import { GREEKS, greekText, METHOD_LABELS, stepsBesides, stepText } from './valuation-text.ts';
import { withoutFlags } from '../../refusal.ts';

/** How a valuation came about, beyond its market. */
export interface Provenance {
  readonly options: PricingOptions;
  /** The files of the trade and of the model, where they came from files. */
  readonly sources: MarketData['sources'];
  /** The name of the saved calibration, where the model is one. */
  readonly calibration?: string;
  readonly version: string;
}

const METHOD_WORDS: Readonly<Record<Method, string>> = {
  replication:
    'The price is that of a fixed portfolio of European options, read off smiles that are fitted to the quotes free of arbitrage.',
  'carr-lee':
    'The payoff is built from claims on variance that European options price whatever the correlation of spot and volatility, to first order (Carr and Lee). It assumes that the underlying does not jump.',
  lognormal:
    'Variance is given a lognormal law through the variance swap rate and the volatility swap rate or VIX future.',
  model:
    'The price is the expected payoff under the model below. Forwards and discounting come from the market.',
};

const intervalFact = ({ end, forwardVariance, b }: ContKokholmFile['intervals'][number]): Fact => [
  `To ${longDate(end)}`,
  `forward variance ${significant(forwardVariance, 5)}, b ${significant(b, 4)}`,
];

/** A model's own figures by their names in its file, without the record of its fit. */
function parameterFacts(file: object, prefix = ''): Fact[] {
  return Object.entries(file).flatMap(([name, value]: [string, unknown]): Fact[] => {
    if (typeof value === 'number')
      return [[prefix + name, Number.isInteger(value) ? level(value) : significant(value, 6)]];
    if (typeof value === 'string') return [[prefix + name, value]];
    if (name === 'intervals') return (value as ContKokholmFile['intervals']).map(intervalFact);
    const nested = typeof value === 'object' && value !== null && ['jumps', 'prior'].includes(name);
    return nested ? parameterFacts(value, `${prefix}${name}.`) : [];
  });
}

function methodBlocks(
  { details }: Subject,
  { method, payoff }: Valuation,
  { options, calibration }: Provenance,
): Block[] {
  if (payoff !== undefined) {
    return [
      {
        kind: 'text',
        text: 'The contract has fixed. Its payoff follows from the fixings, and is discounted until it is paid.',
      },
    ];
  }
  const model = method === 'model' ? options.model : undefined;
  const facts = factsOf([
    ['Calibration', model && calibration],
    ...(model ? parameterFacts(model) : []),
    ['Correlation β', method === 'carr-lee' && options.beta !== undefined && level(options.beta)],
    [
      'Extrapolated',
      !model &&
        details.extrapolatedShare !== undefined &&
        `${percent(details.extrapolatedShare)} of the variance to come`,
    ],
  ]);
  return [
    { kind: 'text', text: `${METHOD_LABELS[method]}. ${METHOD_WORDS[method]}` },
    { kind: 'facts', facts, columns: 2 },
  ];
}

function inputBlocks({ market }: Subject, { sources }: Provenance): Block[] {
  const { data } = market;
  const byDate = (marks: Record<string, number> | undefined, show: (mark: number) => string): string =>
    Object.entries(marks ?? {})
      .map(([date, mark]) => `${longDate(date)}: ${show(mark)}`)
      .join('; ');
  const rate = (decimal: number): string => percent(decimal, 3);
  const facts = factsOf([
    ['Valuation date', longDate(data.date) + (data.time ? `, ${data.time} New York` : '')],
    ...data.chains.map(({ underlying, quotes }): Fact => {
      const excluded = quotes.filter((quote) => quote.excluded).length;
      const edited = quotes.filter((quote) => quote.loaded).length;
      const changes =
        excluded + edited > 0 ? `, of which the user changed ${edited} and excluded ${excluded}` : '';
      return [`${underlying} options`, counted(quotes.length, 'quote') + changes];
    }),
    ...Object.entries(data.closes).map(([symbol, { dates }]): Fact => [
      `${symbol} closes`,
      counted(dates.length, 'close'),
    ]),
    [`${market.underlying} spot`, unlessRefused(() => fixed(market.spot()))],
    ['Rate, marked', typeof data.rate === 'number' ? rate(data.rate) : byDate(data.rate, rate)],
    ['Dividend yield', data.dividendYield !== undefined && rate(data.dividendYield)],
    ['Flat volatility', data.flatVol !== undefined && `${level(data.flatVol)} vol points`],
    ['VIX futures', byDate(data.vixFutures, level)],
    ['Variance swaps', byDate(data.varianceSwaps, level)],
  ]);
  const files = [...data.sources, ...sources].map(({ file, sha256 }) => [file, sha256]);
  const columns = [
    { heading: 'File', share: 0.36 },
    { heading: 'SHA-256', share: 0.64 },
  ];
  return [
    { kind: 'facts', facts, columns: 1 },
    files.length > 0
      ? { kind: 'table', table: { columns, rows: files } }
      : { kind: 'text', text: 'The market came from no file.' },
  ];
}

const stepsBlock = (steps: readonly Step[]): Block => ({
  kind: 'table',
  table: {
    columns: [
      { heading: 'Step', share: 0.54 },
      { heading: 'Value', share: 0.22, numeric: true },
      { heading: 'Unit', share: 0.24 },
    ],
    rows: steps.map((step) => [step.label, stepText(step), step.unit ?? '']),
  },
});

function fixingBlocks(fixings: readonly Fixing[]): Block[] {
  const past = fixings.filter((fixing) => fixing.level !== undefined);
  const next = fixings.at(past.length);
  const toCome = next
    ? ` ${counted(fixings.length - past.length, 'is', 'are')} to come, the next on ${longDate(next.date)}.`
    : '';
  if (fixings.length === 0)
    return [{ kind: 'text', text: 'The product has a single fixing, on its last day.' }];
  const summary: Block = {
    kind: 'text',
    text: `${counted(past.length, 'date has', 'dates have')} fixed.${toCome}`,
  };
  const hasRange = past.some(({ counted: inRange }) => inRange !== undefined);
  const headings = [
    'Date',
    'Level',
    'Change (%)',
    'Realised (vol points)',
    ...(hasRange ? ['In range'] : []),
  ];
  const rows = past.map((fixing) => [
    longDate(fixing.date),
    fixed(fixing.level),
    signed(fixing.move, 4),
    fixed(fixing.realisedVol, 3),
    ...(hasRange ? [fixing.counted === undefined ? '' : fixing.counted ? 'Yes' : 'No'] : []),
  ]);
  const columns = headings.map((heading, index) => ({
    heading,
    share: 1 / headings.length,
    numeric: index > 0,
  }));
  return rows.length > 0 ? [summary, { kind: 'table', table: { columns, rows } }] : [summary];
}

function greekSection({ greeks, currency, method }: Valuation, { options }: Provenance): Section[] {
  if (!greeks) return [];
  const held =
    method === 'model' ? 'with the model’s parameters held' : `sticky ${options.sticky ?? 'strike'}`;
  const facts = GREEKS.map(({ name, label, per }): Fact => [
    label,
    `${currency} ${greekText(greeks[name])} per ${per}`,
  ]);
  return [{ title: `Greeks, ${held}`, blocks: [{ kind: 'facts', facts, columns: 2 }] }];
}

export function valuationReport(subject: Subject, valuation: Valuation, provenance: Provenance): Document {
  const { trade, market, details } = subject;
  const { warnings, explain } = valuation;
  const terms = factsOf([
    ['Side', trade.side === 'short' ? 'Short' : 'Long'],
    ['Counterparty', trade.counterparty],
    ['Book', trade.book],
    ...termFacts(subject, resolveTrade(trade, market)),
  ]);
  const note: Block[] = trade.note ? [{ kind: 'facts', facts: [['Note', trade.note]], columns: 1 }] : [];
  return {
    ...headOf(subject),
    kind: 'Valuation report',
    sections: [
      {
        title: 'Result',
        blocks: [
          { kind: 'facts', facts: priceFacts(trade, valuation, details, 'Present value'), columns: 2 },
        ],
      },
      {
        title: 'Warnings',
        blocks: [
          warnings.length > 0
            ? { kind: 'list', items: warnings.map(withoutFlags) }
            : { kind: 'text', text: 'None.' },
        ],
      },
      ...greekSection(valuation, provenance),
      { title: 'Terms', blocks: [{ kind: 'facts', facts: terms, columns: 2 }, ...note] },
      { title: 'Inputs', blocks: inputBlocks(subject, provenance) },
      { title: 'Method', blocks: methodBlocks(subject, valuation, provenance) },
      { title: 'Working', blocks: [stepsBlock(stepsBesides(explain, details.comparisons))] },
      ...(details.comparisons.length > 0
        ? [
            {
              title: `Approximations and bounds${valuation.method === 'model' ? ', without the model' : ''}`,
              blocks: [stepsBlock(details.comparisons)],
            },
          ]
        : []),
      { title: 'Fixings', blocks: fixingBlocks(details.fixings) },
    ],
    footer: `Valued by voldesk ${provenance.version}`,
  };
}
