import { readMarket } from '#core/formats/assemble.ts';
import type { ReadOptions } from '#core/formats/options.ts';
import { readFiles, readTrades } from '#core/formats/read.ts';

type Content = string | Uint8Array;

export const fileOf = (name: string, content: Content, options?: ReadOptions) => ({
  name,
  bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
  options,
});

export const read = async (content: Content, options?: ReadOptions, name = 'file.csv') =>
  (await readFiles([fileOf(name, content)], options))[0];

export const marketOf = (files: Record<string, Content>, options?: ReadOptions) =>
  readMarket(
    Object.entries(files).map(([name, content]) => fileOf(name, content)),
    options,
  );

/** Each trade, or its refusal. */
export async function tradesOf(content: Content, options?: ReadOptions): Promise<Record<string, unknown>[]> {
  const { entries } = await readTrades(fileOf('trades.csv', content), options);
  return entries.map((entry) => ('trade' in entry ? entry.trade : { id: entry.id, error: entry.error }));
}

// All of these are synthetic.
export const CHAIN = `Date,Symbol,Spot,Expiry,Strike,Call bid,Call ask,Put bid,Put ask
2025-03-13,SPX,5000.25,2025-04-25,3900,1110.5,1112.5,2.1,2.3
2025-03-13,SPX,5000.25,2025-04-25,5000,121.5,122.75,100.1,101.2
2025-03-13,SPX,5000.25,2025-05-02,5500,4.15,4.4,470.5,473
`;

export const CLOSES = `Date,Close
2025-02-27,5861.57
2025-02-28,5954.5
2025-03-03,5849.72
`;

export const TRADES = `Trade ID,Product,Buy/Sell,Start date,Maturity,Strike,Vega notional,Counterparty
007,Variance swap,Buy,2025-03-03,2025-12-19,20.5,100000,Société A
T2,Volatility swap,Sell,2025-01-15,2026-03-06,18.25,2500,Müller B
`;

export const varianceLeg = (terms = '<varianceStrikePrice>400</varianceStrikePrice>', rest = '') => `
<varianceLeg>
  <payerPartyReference href="a"/><receiverPartyReference href="b"/>
  <underlyer><singleUnderlyer><index><instrumentId>.SPX</instrumentId></index></singleUnderlyer></underlyer>
  <valuation><valuationDate id="end"><adjustableDate><unadjustedDate>2025-12-19</unadjustedDate></adjustableDate></valuationDate></valuation>
  <amount><variance><varianceAmount><currency>USD</currency><amount>2500</amount></varianceAmount>${terms}</variance></amount>
  ${rest}
</varianceLeg>`;

export const confirmation = (
  product = `<varianceSwap>${varianceLeg()}</varianceSwap>`,
) => `<?xml version="1.0"?>
<dataDocument xmlns="http://www.fpml.org/FpML-5/confirmation" fpmlVersion="5-13">
  <trade>
    <tradeHeader>
      <partyTradeIdentifier><partyReference href="a"/><tradeId>0041</tradeId></partyTradeIdentifier>
      <partyTradeIdentifier><partyReference href="b"/><tradeId>B-9</tradeId></partyTradeIdentifier>
      <tradeDate>2025-03-03</tradeDate>
    </tradeHeader>
    ${product}
  </trade>
  <party id="a"><partyId>Bank &#196; &amp; Co</partyId></party>
  <party id="b"><partyId>Fund</partyId></party>
</dataDocument>`;
