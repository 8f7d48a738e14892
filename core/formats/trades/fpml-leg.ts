import { calendars } from '../../time/calendar.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import { isMonthlyExpiry } from '../../time/expiries.ts';
import { canonicalSymbol, hasAmMonthlies, isListedAbroad } from '../market/symbols.ts';
import { quoted } from '../text.ts';
import type { Terms } from './entry.ts';
import type { TermReader } from './fpml-terms.ts';
import type { XmlElement } from './xml.ts';

/** The multiple in ISDA's master confirmations, where a capped trade states none. */
const STANDARD_CAP = 2.5;
/** Confirmations round one amount after deriving it from another. */
const ROUNDING = 1e-3;
const US_EXCHANGE = /^(XNYS|XNAS|XNGS|XNMS|XCBO|XCME|XASE|ARCX|BATS|NYSE|NASDAQ|NSQ|CBOE)$/i;

const rounded = (value: number): number => Number(value.toPrecision(6));
const differ = (a: number, b: number): boolean => Math.abs(a - b) > ROUNDING * Math.abs(b);

function checkStrike(reader: TermReader, strike: number | undefined, written: string): void {
  if (strike === undefined || (strike >= 5 && strike <= 150)) return;
  reader.warnings.push(
    `${written} means a volatility of ${rounded(strike)}%, which is unusual. Check its unit.`,
  );
}

function corridorTerms(reader: TermReader, bounds: XmlElement | undefined): Terms {
  if (!bounds) return { product: 'variance-swap' };
  return {
    product: reader.flag(bounds, 'daysInRangeAdjustment')
      ? 'conditional-variance-swap'
      : 'corridor-variance-swap',
    test: bounds.read('realisedVarianceMethod')?.toLowerCase(),
    lower: reader.number(bounds, 'lowerBarrier') || undefined,
    upper: reader.number(bounds, 'upperBarrier'),
  };
}

function standardCap(reader: TermReader): number {
  reader.warnings.push(
    `The trade is capped but states no level, so the usual ${STANDARD_CAP} times the strike is used.`,
  );
  return STANDARD_CAP;
}

function varianceTerms(reader: TermReader, variance: XmlElement): Terms {
  const inVariance = reader.number(variance, 'varianceStrikePrice');
  const inVolatility = reader.number(variance, 'volatilityStrikePrice');
  if (inVariance !== undefined && inVariance < 0)
    reader.faults.push('varianceStrikePrice is negative. Correct it.');
  const strike = inVariance === undefined ? inVolatility : Math.sqrt(Math.abs(inVariance));
  checkStrike(
    reader,
    strike,
    inVariance === undefined ? 'volatilityStrikePrice' : `varianceStrikePrice ${inVariance}`,
  );
  const varianceNotional = reader.number(variance, 'varianceAmount/amount');
  const vegaNotional = reader.number(variance, 'vegaNotionalAmount');
  if (strike && varianceNotional && vegaNotional && differ(2 * strike * varianceNotional, vegaNotional)) {
    reader.warnings.push(
      `vegaNotionalAmount is ${vegaNotional}, but varianceAmount and the strike give ` +
        `${rounded(2 * strike * varianceNotional)}. varianceAmount is used.`,
    );
  }
  const isCapped = reader.flag(variance, 'varianceCap') || !variance.at('varianceCap');
  const multiple = isCapped ? reader.number(variance, 'unadjustedVarianceCap') : undefined;
  return {
    ...corridorTerms(reader, variance.at('boundedVariance')),
    strike,
    ...(varianceNotional === undefined ? { vegaNotional } : { varianceNotional }),
    cap: multiple ?? (reader.flag(variance, 'varianceCap') ? standardCap(reader) : undefined),
  };
}

function volatilityCap(
  reader: TermReader,
  terms: XmlElement | undefined,
  strike: number | undefined,
): number | undefined {
  if (!reader.flag(terms, 'applicable')) return undefined;
  const [factor, total] = [
    reader.number(terms, 'volatilityCapFactor'),
    reader.number(terms, 'totalVolatilityCap'),
  ];
  if (factor && total && strike && differ(factor * strike, total)) {
    reader.warnings.push(
      `totalVolatilityCap is ${total}, not ${factor} times the strike. volatilityCapFactor is used.`,
    );
  }
  return factor ?? (total && strike ? total / strike : standardCap(reader));
}

function volatilityTerms(reader: TermReader, volatility: XmlElement): Terms {
  const strike = reader.number(volatility, 'volatilityStrikePrice');
  checkStrike(reader, strike, 'volatilityStrikePrice');
  return {
    product: 'volatility-swap',
    strike,
    vegaNotional: reader.number(volatility, 'vegaNotionalAmount'),
    cap: volatilityCap(reader, volatility.at('volatilityCap'), strike),
  };
}

function underlyingTerms(
  reader: TermReader,
  leg: XmlElement,
  currency: string | undefined,
): Terms & { underlying?: string } {
  const asset = leg.at('underlyer/singleUnderlyer')?.children.find((child) => child.at('instrumentId'));
  const written = asset?.read('instrumentId');
  if (!asset || !written) {
    const what = leg.at('underlyer/basket') ? 'is a basket, which is not supported' : 'is not named';
    reader.warnings.push(`The underlyer ${what}. Set the trade's underlying before you price it.`);
    return { underlying: leg.at('underlyer/basket') ? 'BASKET' : 'UNKNOWN' };
  }
  // Where the id is a code such as an ISIN, the description may still name a known index.
  const described = canonicalSymbol(asset.at('description')?.text ?? '');
  const isKnown = hasAmMonthlies(described) || isListedAbroad(described);
  const underlying = isKnown && asset.name === 'index' ? described : canonicalSymbol(written);
  const [exchange, own] = [asset.at('exchangeId')?.text, asset.at('currency')?.text];
  if (own && currency && own !== currency) {
    reader.warnings.push(
      `The underlyer is in ${own} and the trade pays ${currency}. The price has no quanto adjustment.`,
    );
  }
  const isAmerican = (own ?? currency ?? 'USD') === 'USD' && (!exchange || US_EXCHANGE.test(exchange));
  if (hasAmMonthlies(underlying) || (isAmerican && !isListedAbroad(underlying))) return { underlying };
  reader.warnings.push(
    `There is no calendar for ${exchange ?? underlying}, so fixings follow TARGET's. Check the days.`,
  );
  return { underlying, calendar: 'TARGET' };
}

/** Levels that come from a listed contract's settlement are not among the closes. */
function levelTerms(reader: TermReader, leg: XmlElement, calculation: XmlElement, isAm: boolean): Terms {
  const initialLevel = reader.number(calculation, 'initialLevel');
  const source = calculation.read('initialLevelSource') ?? 'ClosingPrice';
  calculation.read('closingLevel');
  if (
    reader.flag(calculation, 'expiringLevel') ||
    (initialLevel === undefined && source !== 'ClosingPrice')
  ) {
    reader.warnings.push('The first fixing is not a close. The close is used until you give initialLevel.');
  }
  const listed = ['futures', 'options'].filter((kind) => reader.flag(leg, `valuation/${kind}PriceValuation`));
  if (leg.at('valuation/valuationTimeType')?.text === 'Close') leg.read('valuation/valuationTimeType');
  if (listed.length === 0) return { initialLevel };
  calculation.read('exchangeTradedContractNearest');
  reader.warnings.push(
    `The last fixing is the settlement price of the listed ${listed[0]}. Give it as finalLevel once it is known.`,
  );
  return { initialLevel, settlement: isAm ? 'AM' : undefined };
}

function settlementLag(
  reader: TermReader,
  leg: XmlElement,
  maturity: IsoDate | undefined,
): number | undefined {
  const element = leg.at('settlementDate');
  if (!element) return undefined;
  if (element.find('period')?.text === 'D') {
    element.isRead = true;
    return reader.number(element.find('relativeDate'), 'periodMultiplier');
  }
  const paid = reader.date(element);
  if (paid && maturity && paid >= maturity && daysBetween(maturity, paid) <= 60)
    return calendars.TARGET.openDays(maturity, paid).filter((day) => day > maturity).length;
  element.isRead = false;
  return undefined;
}

export interface LegDates {
  readonly start: IsoDate | undefined;
  readonly maturity: IsoDate | undefined;
}

export const legDates = (reader: TermReader, leg: XmlElement): LegDates => ({
  start: reader.date(leg.at('amount/observationStartDate')) ?? reader.date(leg.at('effectiveDate')),
  maturity: reader.date(leg.at('valuation/valuationDate')) ?? reader.date(leg.at('terminationDate')),
});

/** The terms of a variance or volatility leg, as a swap. */
export function legTerms(reader: TermReader, leg: XmlElement, maturity: IsoDate | undefined): Terms {
  const calculation = leg.at('amount/variance') ?? leg.at('amount/volatility');
  if (!calculation) {
    reader.faults.push(`${leg.name} has no amount. Export the whole confirmation.`);
    return {};
  }
  for (const bound of ['effectiveDate', 'terminationDate']) leg.read(bound);
  const settlementType = leg.read('settlementType') ?? 'Cash';
  if (settlementType !== 'Cash')
    reader.warnings.push(
      `settlementType is ${quoted(settlementType)}. The price is that of cash settlement.`,
    );
  const dividends = ['allDividends', 'optionsExchangeDividends', 'additionalDividends'].filter((name) =>
    reader.flag(leg, `amount/${name}`),
  );
  if (dividends.length > 0) {
    reader.warnings.push(
      `Returns are adjusted for dividends (${dividends.join(', ')}). Enter them in the trade's dividends.`,
    );
  }
  const paidIn = leg.read('settlementCurrency');
  const currency = calculation.read('varianceAmount/currency') ?? paidIn;
  if (paidIn && paidIn !== currency)
    reader.warnings.push(`settlementCurrency is ${paidIn}. The value is given in ${currency}.`);
  const underlying = underlyingTerms(reader, leg, currency);
  const isAm =
    hasAmMonthlies(underlying.underlying ?? '') && maturity !== undefined && isMonthlyExpiry(maturity);
  return {
    ...(calculation.name === 'variance' ? varianceTerms : volatilityTerms)(reader, calculation),
    ...underlying,
    currency,
    expectedN: reader.number(calculation, 'expectedN'),
    ...levelTerms(reader, leg, calculation, isAm),
    settlementLag: settlementLag(reader, leg, maturity),
  };
}
