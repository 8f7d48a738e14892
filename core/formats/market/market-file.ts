import { marketData } from '../../market/data.ts';
import { Refusal } from '../../refusal.ts';
import type { MarketFile } from '../reading.ts';
import { isRecord, plainName, quoted } from '../text.ts';
import { canonicalSymbol } from './symbols.ts';

/** Every field is optional, and overrides what the other files imply. */
export const marketFile = marketData
  .omit({ chains: true, closes: true, sources: true, warnings: true })
  .partial();

const FIELD_NAMES = Object.keys(marketFile.shape);
const NOTES = /^(\$schema|name|notes?|comments?|description|source|version)$/;
const fieldNamed = (key: string): string | undefined =>
  FIELD_NAMES.find((name) => plainName(name) === plainName(key));

export function isMarketFile(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value) || 'product' in value) return false;
  const holdsTable = Object.entries(value).some(
    ([key, item]) => !fieldNamed(key) && typeof item === 'object' && item !== null,
  );
  const keys = Object.keys(value);
  const hasMarks = keys.some((key) =>
    /^(rate|dividendYield|flatVol|vixFutures|varianceSwaps)$/.test(fieldNamed(key) ?? ''),
  );
  return (
    !Object.values(value).some(Array.isArray) &&
    (hasMarks || (!holdsTable && (keys.length === 0 || keys.some(fieldNamed))))
  );
}

const FORMS: Record<string, string> = {
  date: 'a date written YYYY-MM-DD',
  time: 'a time in New York written HH:MM',
  underlying: 'a symbol such as "SPX"',
  spot: 'a number above zero',
  rate: 'a decimal such as 0.04, or a map from YYYY-MM-DD to one',
  dividendYield: 'a decimal such as 0.015',
  flatVol: 'volatility points above zero, such as 20',
  vixFutures: 'a map from YYYY-MM-DD to a price above zero',
  varianceSwaps: 'a map from YYYY-MM-DD to volatility points above zero',
  synthetic: 'true or false',
};

function checkUnits(file: string, market: MarketFile): string[] {
  const { rate = 0, dividendYield = 0, flatVol = 20 } = market;
  for (const [field, values] of Object.entries({
    rate: isRecord(rate) ? Object.values(rate) : [rate],
    dividendYield: [dividendYield],
  })) {
    const wild = values.find((value) => Math.abs(value) >= 1);
    if (wild === undefined) continue;
    throw new Refusal(
      `${file}: ${field} is ${wild}, which is 100% a year or more. Write it as a decimal: 0.04 is 4%.`,
      field,
    );
  }
  return flatVol < 1 ? [`flatVol is in points, so ${flatVol} means ${flatVol}%. For 20%, write 20.`] : [];
}

export function readMarketFile(
  file: string,
  value: Record<string, unknown>,
): { market: MarketFile; warnings: string[] } {
  const given = Object.entries(value).filter(([key, item]) => item !== null && !NOTES.test(key));
  const unknown = given.filter(([key]) => !fieldNamed(key));
  const parsed = marketFile.safeParse(
    Object.fromEntries(given.map(([key, item]) => [fieldNamed(key) ?? '', item])),
  );
  if (!parsed.success) {
    const field = String(parsed.error.issues[0].path[0]);
    throw new Refusal(`${file}: ${field} must be ${FORMS[field]}. Correct it or leave it out.`, field);
  }
  const { underlying } = parsed.data;
  const market = {
    ...parsed.data,
    ...(underlying !== undefined && { underlying: canonicalSymbol(underlying) }),
  };
  const ignored = unknown.map(
    ([key]) =>
      `The field ${quoted(key)} is unknown and ignored. A market file has ${FIELD_NAMES.join(', ')}.`,
  );
  return { market, warnings: [...ignored, ...checkUnits(file, market)] };
}
