import { calendars } from '../../time/calendar.ts';
import { addDays, addMonths, isoDate, type IsoDate } from '../../time/date.ts';
import { quoted } from '../text.ts';
import type { XmlElement } from './xml.ts';

/** Reads the values of one trade, and keeps what must be said about them. */
export class TermReader {
  readonly warnings: string[] = [];
  /** What makes the trade unusable. */
  readonly faults: string[] = [];

  constructor(private readonly ids: ReadonlyMap<string, XmlElement>) {}

  number(parent: XmlElement | undefined, path: string): number | undefined {
    const text = parent?.read(path);
    if (text === undefined) return undefined;
    if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)))
      return Number(text);
    this.faults.push(
      `${path} is ${quoted(text)}, not a number. Write it with a decimal point and no separators.`,
    );
    return undefined;
  }

  flag(parent: XmlElement | undefined, path: string): boolean {
    const text = parent?.read(path) ?? 'false';
    if (!/^(true|false|[01])$/i.test(text))
      this.faults.push(`${path} is ${quoted(text)}. Write true or false.`);
    return /^(true|1)$/i.test(text);
  }

  /** A date as written or adjusted, or counted from another. `hops` ends a circle of references. */
  date(element: XmlElement | undefined, hops = 0): IsoDate | undefined {
    if (!element || hops > 5) return undefined;
    element.isRead = true;
    const text = element.text || (element.find('adjustedDate') ?? element.find('unadjustedDate'))?.text;
    if (text) {
      const day = text.replace(/(Z|[+-]\d\d:\d\d)$/, '');
      if (isoDate.safeParse(day).success) return day;
      this.faults.push(`${element.name} is ${quoted(text)}, not a date. Write it as YYYY-MM-DD.`);
      return undefined;
    }
    const anchor = this.date(this.ids.get(element.find('dateRelativeTo')?.attributes.href ?? ''), hops + 1);
    const [count, period] = [Number(element.find('periodMultiplier')?.text), element.find('period')?.text];
    if (!anchor || !Number.isInteger(count) || Math.abs(count) > 1000) return undefined;
    if (period === 'M' || period === 'Y') return addMonths(anchor, period === 'Y' ? 12 * count : count);
    if (period === 'W') return addDays(anchor, 7 * count);
    return /Business|Trading/.test(element.find('dayType')?.text ?? '')
      ? calendars.TARGET.advance(anchor, count)
      : addDays(anchor, count);
  }
}

/** Elements that identify, describe or administer, and have no bearing on the amount paid. */
const ADMINISTRATIVE = new Set(
  [
    'productType productId primaryAssetClass secondaryAssetClass assetClass legIdentifier description',
    'exchangeId relatedExchangeId instrumentId clearanceSystem currency automaticExercise',
    'methodOfAdjustment multipleExchangeIndexAnnexFallback componentSecurityIndexAnnexFallback',
    'localJurisdiction relevantJurisdiction payerAccountReference receiverAccountReference',
    'buyerAccountReference sellerAccountReference clearingInstructions',
  ].flatMap((names) => names.split(' ')),
);

const MOST_NAMED = 40;

function unread(element: XmlElement): XmlElement[] {
  if (element.isRead || ADMINISTRATIVE.has(element.name) || element.text === 'false') return [];
  if (element.children.length === 0) return element.text ? [element] : [];
  const isPartlyRead = element.descendants().some(({ isRead }) => isRead);
  const inside = element.children.flatMap(unread);
  return isPartlyRead || inside.length === 0 ? inside : [element];
}

/** A warning for each term that no reader took. */
export function unsupportedTerms(elements: readonly XmlElement[]): string[] {
  const left = elements.flatMap(unread);
  const named = left.slice(0, MOST_NAMED).map((element) => {
    const values = [element, ...element.descendants()].map(({ text }) => text).filter(Boolean);
    return `The term ${element.name.slice(0, 60)} (${quoted(values.join(' '))}) is not supported, and the price leaves it out.`;
  });
  return left.length > MOST_NAMED
    ? [...named, `${left.length - MOST_NAMED} more terms are not supported.`]
    : named;
}
