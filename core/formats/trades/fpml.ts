import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import type { Content } from '../reading.ts';
import { plainName, quoted } from '../text.ts';
import { type Terms, toEntry, type TradeEntry } from './entry.ts';
import { type LegDates, legDates, legTerms } from './fpml-leg.ts';
import { TermReader, unsupportedTerms } from './fpml-terms.ts';
import { parseXml, type XmlElement } from './xml.ts';

interface Confirmation {
  readonly ids: ReadonlyMap<string, XmlElement>;
  /** The id of the user's own party element, where the user has named it. */
  readonly own: string | undefined;
}

const nameOf = (party: XmlElement | undefined): string | undefined =>
  (party?.at('partyName') ?? party?.at('partyId'))?.text || party?.attributes.id;
const referenceIn = (element: XmlElement, role: string): string | undefined =>
  element.at(`${role}PartyReference`)?.attributes.href;
const isOption = (product: XmlElement): boolean => /^(variance|volatility)Option/.test(product.name);

/** The buyer of a swap is the party that receives the realised leg. */
function sideTerms(
  reader: TermReader,
  { ids, own }: Confirmation,
  product: XmlElement,
  legs: XmlElement[],
  leg: XmlElement,
): Terms {
  const partiesOf = (one: XmlElement): (string | undefined)[] =>
    isOption(product)
      ? [referenceIn(product, 'buyer'), referenceIn(product, 'seller')]
      : [referenceIn(one, 'receiver'), referenceIn(one, 'payer')];
  const [buyer, seller] = partiesOf(leg);
  const us = own !== undefined && [buyer, seller].includes(own) ? own : partiesOf(legs[0])[0];
  const side = us === buyer ? 'long' : 'short';
  if (own === undefined || us !== own) {
    const name = nameOf(ids.get(us ?? '')) ?? 'the buyer';
    reader.warnings.push(
      `The confirmation does not say which party you are. The trade is entered ${side}, as ${name} sees it.`,
    );
  }
  return { side, counterparty: nameOf(ids.get((us === buyer ? seller : buyer) ?? '')) };
}

function optionTerms(
  reader: TermReader,
  option: XmlElement,
  swap: Terms,
  maturity: IsoDate | undefined,
): Terms {
  if (/corridor|conditional/.test(String(swap.product)))
    reader.faults.push('An option on variance within barriers is not supported.');
  const premium = option.at('equityPremium/paymentAmount');
  if (premium) {
    option.read('equityPremium');
    reader.warnings.push(
      `The premium of ${premium.at('currency')?.text ?? ''} ${premium.at('amount')?.text ?? ''} is not part of the value.`,
    );
  }
  const european = option.at('equityExercise/equityEuropeanExercise');
  const expiry = reader.date(european?.at('expirationDate'));
  if (expiry && maturity && expiry !== maturity) {
    reader.warnings.push(
      `The option expires on ${expiry}, but its last fixing is on ${maturity}. It is priced as exercised on ${maturity}.`,
    );
  }
  european?.read('equityExpirationTimeType');
  for (const repeated of ['equityValuation', 'settlementCurrency', 'settlementType'])
    option.read(`equityExercise/${repeated}`);
  return {
    product: swap.product === 'volatility-swap' ? 'volatility-option' : 'variance-option',
    type: option.read('optionType')?.toLowerCase(),
  };
}

/** A leg without dates takes those of the first. Dates in the wrong order leave the start open. */
function periodOf(
  reader: TermReader,
  leg: XmlElement,
  first: XmlElement,
  tradeDate: IsoDate | undefined,
): LegDates {
  const own = legDates(reader, leg);
  const dates = own.maturity || leg === first ? own : legDates(reader, first);
  if (dates !== own)
    reader.warnings.push('This leg has no valuation date, so it takes the dates of the first leg.');
  const { start = tradeDate, maturity } = dates;
  if (!maturity || !start) return { start, maturity };
  const early = (what: string): string =>
    `The valuation date, ${maturity}, is not after ${what}. Correct the dates before you price the trade.`;
  if (tradeDate && maturity <= tradeDate) reader.warnings.push(early(`the trade date, ${tradeDate}`));
  else if (maturity <= start) reader.warnings.push(early(`the first observation, ${start}`));
  return { start: start < maturity ? start : undefined, maturity };
}

function idOf(header: XmlElement | undefined, own: string | undefined): string | undefined {
  const identifiers = header?.all('partyTradeIdentifier') ?? [];
  const ours = identifiers.find(
    (one) => own !== undefined && one.at('partyReference')?.attributes.href === own,
  );
  return (ours ?? header)?.find('tradeId')?.text;
}

function readTrade(confirmation: Confirmation, trade: XmlElement, place: string): TradeEntry[] {
  const header = trade.at('tradeHeader');
  const id = idOf(header, confirmation.own) || place;
  const product = trade.children.find((child) => child !== header);
  const legs =
    product?.descendants().filter(({ name }) => name === 'varianceLeg' || name === 'volatilityLeg') ?? [];
  if (!product || legs.length === 0) {
    const supported = 'Import variance swaps, volatility swaps or variance options.';
    return [
      toEntry({ id }, place, [`The product ${quoted(product?.name ?? '')} is not supported. ${supported}`]),
    ];
  }
  const read = legs.map((leg, at) => {
    const reader = new TermReader(confirmation.ids);
    const tradeDate = reader.date(header?.at('tradeDate'));
    const period = periodOf(reader, leg, legs[0], tradeDate);
    const swap = legTerms(reader, leg, period.maturity);
    if (legs.length > 1)
      reader.warnings.push(
        `This is leg ${at + 1} of ${legs.length} of a dispersion trade. Each leg is priced as a trade of its own.`,
      );
    const option = isOption(product) ? optionTerms(reader, product, swap, period.maturity) : {};
    const terms = {
      ...swap,
      ...option,
      ...period,
      tradeDate,
      ...sideTerms(reader, confirmation, product, legs, leg),
    };
    reader.warnings.push(...unsupportedTerms([leg]));
    return { reader, terms: { id: legs.length > 1 ? `${id}/${at + 1}` : id, ...terms } };
  });
  for (const leg of legs) leg.isRead = true;
  const shared = unsupportedTerms([product, ...trade.all('otherPartyPayment')]);
  return read.map(({ reader, terms }) =>
    toEntry({ ...terms, warnings: [...reader.warnings, ...shared] }, place, reader.faults),
  );
}

/** The trades of an FpML 5 document, as `party` sees them. */
export function readFpml(file: string, text: string, party: string | undefined): Content {
  if (/^\s*<(!doctype html|html|table)|urn:schemas-microsoft-com:office/i.test(text.slice(0, 2000))) {
    throw new Refusal(
      `${file} is a web page or an XML spreadsheet. Open it in a spreadsheet and save it as .xlsx or CSV.`,
    );
  }
  const elements = parseXml(file, text).descendants();
  const trades = elements.filter((element) => element.name === 'trade' && element.children.length > 0);
  if (trades.length === 0)
    throw new Refusal(`${file} is XML but holds no FpML trade. Choose an FpML 5 confirmation.`);
  const ids = new Map(
    elements.flatMap((element) => (element.attributes.id ? [[element.attributes.id, element] as const] : [])),
  );
  const partyElements = elements.filter(({ name }) => name === 'party');
  const parties = [...new Set(partyElements.flatMap((element) => nameOf(element) ?? []))];
  const isOwn = (element: XmlElement): boolean =>
    [element.attributes.id, ...element.children.map((child) => child.text)].some(
      (name) => name && plainName(name) === plainName(party ?? ''),
    );
  const own = party === undefined ? undefined : partyElements.find(isOwn)?.attributes.id;
  if (party !== undefined && own === undefined) {
    throw new Refusal(
      `${file} has no party ${quoted(party)}. Name one of ${parties.map(quoted).join(', ')}.`,
      'party',
    );
  }
  return {
    kind: 'trades',
    parties,
    entries: trades.flatMap((trade, at) => readTrade({ ids, own }, trade, `trade ${at + 1}`)),
  };
}
