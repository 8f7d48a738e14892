import { counted } from '../../figures.ts';
import type { PriceResult } from '../../pricing/result.ts';
import type { Contract } from '../../products/contract.ts';
import { resolveTrade } from '../../products/resolve.ts';
import { calendarOf } from '../../products/timeline.ts';
import type { Trade } from '../../products/trade.ts';
import type { IsoDate } from '../../time/date.ts';
import { factsOf, longDate, type Block, type Document, type Subject } from './document.ts';
import { payoffBlocks } from './payoff.ts';
import { priceFacts } from './price-facts.ts';
import { scenarioBlock } from './scenarios.ts';
import { headOf, termFacts } from './terms.ts';

/** Fewer dates than this are written out in a sentence. */
const FEW_DATES = 26;

const QUALIFIED = 'This price rests on approximations or assumptions, which its valuation report lists.';
const NOTICE =
  'These terms are indicative and for discussion. They are not an offer, advice or a confirmation, and prices move with the market. The scenarios are illustrations before any premium, not forecasts; a loss can exceed any amount shown. Only a signed confirmation binds the parties.';

/** A term sheet states amounts for the buyer, whichever side the firm takes. */
export const asBought = (trade: Trade): Trade => ({ ...trade, side: 'long' });

function datesBlock(dates: readonly IsoDate[]): Block {
  if (dates.length < FEW_DATES)
    return { kind: 'text', text: `Fixing dates: ${dates.map(longDate).join(', ')}.` };
  const months = new Map<string, string[]>();
  for (const date of dates) {
    const [day, ...month] = longDate(date).split(' ');
    months.set(month.join(' '), [...(months.get(month.join(' ')) ?? []), day]);
  }
  const columns = [
    { heading: 'Month', share: 0.12 },
    { heading: 'Fixing days', share: 0.8 },
    { heading: 'Count', share: 0.08, numeric: true },
  ];
  return {
    kind: 'table',
    table: {
      columns,
      rows: [...months].map(([month, days]) => [month, days.join(', '), String(days.length)]),
    },
  };
}

function scheduleBlocks({ trade, details }: Subject, { leg, payment }: Contract): Block[] {
  const dates = leg?.dates ?? details.fixings.map(({ date }) => date);
  const paid = `Payment falls on ${longDate(payment.date)}.`;
  const rolled = 'A date on which the exchange is closed rolls to the next open day.';
  const say = (...sentences: string[]): Block => ({ kind: 'text', text: sentences.join(' ') });
  if (trade.product === 'timer-option') {
    const every =
      trade.observation === 'weekly' ? 'every week' : leg?.continuous ? 'continuously' : 'on every open day';
    const until = trade.maturity ? `, and at the latest on ${longDate(dates[dates.length - 1])}` : '';
    return [
      say(
        `The underlying is observed ${every} from ${longDate(dates[0])} until the budget is spent${until}. Payment follows exercise.`,
        rolled,
      ),
    ];
  }
  if (dates.length === 0) {
    return [say(`There is one fixing, on ${longDate(calendarOf(trade).following(trade.maturity))}.`, paid)];
  }
  const span = `from ${longDate(dates[0])} to ${longDate(dates[dates.length - 1])}`;
  if (leg?.continuous) return [say(`The underlying is observed continuously ${span}.`, paid)];
  return [
    say(
      `There are ${counted(dates.length, 'fixing')} ${span}, giving ${counted(dates.length - 1, 'return')}.`,
      paid,
      rolled,
    ),
    datesBlock(dates),
  ];
}

function priceBlocks({ trade, details }: Subject, result: PriceResult): Block[] {
  if ('error' in result) return [{ kind: 'text', text: 'Price on request.' }];
  const facts = priceFacts(asBought(trade), result, details, 'Value to the buyer');
  // The warnings name the firm's files and methods, so a client learns only that there are some.
  const qualified = result.warnings.some((warning) => !trade.warnings?.includes(warning));
  const notes: Block[] = qualified ? [{ kind: 'text', text: QUALIFIED, quiet: true }] : [];
  return [{ kind: 'facts', facts, columns: 2 }, ...notes];
}

/** `result` and the subject's details are those of the trade as bought. The firm's book and note stay out. */
export function termSheet(subject: Subject, result: PriceResult): Document {
  const { trade, market, firm } = subject;
  const contract = resolveTrade(asBought(trade), market);
  const oddTerms: Block[] = trade.warnings?.length ? [{ kind: 'list', items: trade.warnings }] : [];
  const parties = [firm || 'The dealer', trade.counterparty || 'The counterparty'];
  const [buyer, seller] = trade.side === 'short' ? parties.reverse() : parties;
  return {
    ...headOf(subject),
    kind: 'Indicative term sheet',
    sections: [
      {
        title: 'Terms',
        blocks: [
          {
            kind: 'facts',
            columns: 2,
            facts: factsOf([['Buyer', buyer], ['Seller', seller], ...termFacts(subject, contract)]),
          },
          ...oddTerms,
        ],
      },
      { title: `Indicative price on ${longDate(market.date)}`, blocks: priceBlocks(subject, result) },
      { title: 'Payoff', blocks: payoffBlocks(trade, contract.leg) },
      { title: 'Scenarios', blocks: [scenarioBlock(trade, contract, () => market.spot())] },
      { title: 'Schedule', blocks: scheduleBlocks(subject, contract) },
      { title: 'Notice', blocks: [{ kind: 'text', text: NOTICE, quiet: true }] },
    ],
    footer: 'Indicative terms, for discussion only',
  };
}
