import type { TableKind } from '../options.ts';

/** A column that a reader understands: its name on screen, and its headings, the most telling first. */
export interface Field {
  readonly label: string;
  readonly headings: readonly string[];
}

const field = (label: string, headings: string): Field => ({ label, headings: headings.split(' ') });

/** The headings of one side of a wide chain: `Call Bid`, `C_BID`, `Bid (call)`. */
function ofSide(side: 'call' | 'put', label: string, headings: string): Field {
  const forms = (name: string): string[] => [side + name, `${side}s${name}`, side[0] + name, name + side];
  return { label, headings: headings.split(' ').flatMap(forms) };
}

const DATES =
  'quotedatetime quotereadtime quotedate valuationdate asofdate asof datadate pricedate observationdate ' +
  'businessdate snapshotdate tradedate date datetime timestamp datum fecha data dt';
const EXPIRIES =
  'expiry expiration expirdate expirydate expirationdate expiredate expdate exdate exp expires maturity maturitydate ' +
  'verfall echeance';
const BID_VOLS = 'bidiv bidvol ivbid volbid bidimpliedvol bidimpliedvolatility bidvolatility impliedvolbid';
const ASK_VOLS = `${BID_VOLS.replaceAll('bid', 'ask')} offervol`;
const MID_VOLS =
  'midiv midvol ivmid impliedvolatility impliedvol implvolatility implvol impvol iv ivol volatility';
const PRICES = 'mid midprice mark settle settlementprice price premium close last lastprice lastsale';

const date = field('Date', DATES);
const symbol = field('Underlying', 'underlyingsymbol underlying underlyingticker ticker symbol actsymbol');

const options = {
  date: field('Quote date', DATES),
  time: field('Quote time', 'quotetime time'),
  symbol,
  root: field('Root', 'root rootsymbol optionroot tradingclass class'),
  contract: field(
    'Option symbol',
    'contractsymbol contractname optionsymbol occsymbol occ osi option contract contractid optionalias',
  ),
  expiry: field('Expiry', EXPIRIES),
  settlement: field('AM or PM', 'settlement settlementtype settlementtime ampm amsettlement'),
  exercise: field('Exercise style', 'exercisestyle exercise style'),
  years: field('Years to expiry', 'texp years yearstoexpiry timetoexpiry timetomaturity ttm tte tau t'),
  days: field('Days to expiry', 'days dte daystoexpiry daystoexpiration daystomaturity'),
  strike: field('Strike', 'strike strikeprice strikes exerciseprice k basispreis'),
  type: field(
    'Call or put',
    'optiontype putcall callput cpflag cp pc right type putorcall callorput kind side',
  ),
  bid: field('Bid', 'bideod closebid bid bidprice bestbid pxbid bidpx geld bid1545'),
  ask: field(
    'Ask',
    'askeod closeask ask askprice bestask bestoffer offer offerprice pxask askpx brief ask1545',
  ),
  price: field('Single price', PRICES),
  callContract: field('Call symbol', 'calls callsymbol'),
  callBid: ofSide('call', 'Call bid', 'bid bidprice bidpx'),
  callAsk: ofSide('call', 'Call ask', 'ask askprice askpx offer'),
  callPrice: ofSide('call', 'Call price', `${PRICES} `),
  putContract: field('Put symbol', 'puts putsymbol'),
  putBid: ofSide('put', 'Put bid', 'bid bidprice bidpx'),
  putAsk: ofSide('put', 'Put ask', 'ask askprice askpx offer'),
  putPrice: ofSide('put', 'Put price', `${PRICES} `),
  bidVol: field('Bid volatility', BID_VOLS),
  askVol: field('Ask volatility', ASK_VOLS),
  vol: field('Single volatility', `${MID_VOLS} vol`),
  callBidVol: ofSide('call', 'Call bid volatility', `${BID_VOLS} ${MID_VOLS}`),
  callAskVol: ofSide('call', 'Call ask volatility', `${ASK_VOLS} ${MID_VOLS}`),
  putBidVol: ofSide('put', 'Put bid volatility', `${BID_VOLS} ${MID_VOLS}`),
  putAskVol: ofSide('put', 'Put ask volatility', `${ASK_VOLS} ${MID_VOLS}`),
  forward: field('Forward', 'fwd forward forwardprice fwdprice future'),
  spot: field(
    'Spot',
    'spot spotprice underlyinglast underlyingprice underlyingclose currentprice activeunderlyingprice ' +
      'indexlevel stockprice stkpx undprice underlyingbideod underlyingbid underlyingbid1545',
  ),
  lastTrade: field('Last trade', 'lasttradedate lasttradetime lasttrade'),
};

const closes = {
  date: field('Date', `${DATES} time day`),
  symbol,
  close: field(
    'Close',
    'close closelast closingprice closeprice pxlast last lastprice price adjclose adjustedclose level ' +
      'indexlevel value fixing spot schlusskurs schluss zuletzt cloture dernier cierre ultimo',
  ),
};

const rates = {
  date,
  maturity: field('Maturity or tenor', `${EXPIRIES} enddate tenor term pillar`),
  years: field('Years', 'years t'),
  days: field('Days', 'days'),
  rate: field('Zero rate', 'zerorate zero rate yield interestrate riskfreerate r'),
  discount: field('Discount factor', 'discountfactor discount df'),
};

const futures = {
  date,
  expiry: field('Expiry', `${EXPIRIES} settlementdate finalsettlementdate`),
  product: field('Product', 'product'),
  contract: field('Contract', 'futures contract contractmonth symbol ticker month future'),
  settle: field('Settlement price', 'settle settlement settlementprice settleprice'),
  price: field(
    'Price',
    'price futuresprice futureprice vixfuture vixfutures mid close last lastprice level future',
  ),
  bid: options.bid,
  ask: options.ask,
};

const varianceSwaps = {
  date,
  symbol,
  maturity: rates.maturity,
  strike: field(
    'Swap strike',
    'varianceswap varianceswaprate varianceswapstrike varswap varswaprate varswapstrike varstrike ' +
      'variancestrike fairstrike kvar swaprate mid strike quote level',
  ),
  bid: options.bid,
  ask: options.ask,
};

/** In the order in which they are read: a tenor needs the start, and a percentage the initial level. */
const trades = {
  id: field(
    'Id',
    'id tradeid dealid tradeno tradenumber dealno dealnumber traderef dealref reference ref ticket trade deal name',
  ),
  product: field('Product', 'product producttype tradetype instrument instrumenttype structure'),
  underlying: field(
    'Underlying',
    'underlying underlier underlyer underlyingindex und udl index ticker symbol',
  ),
  currency: field('Currency', 'currency ccy curr settlementcurrency'),
  side: field('Side', 'side direction buysell buyorsell longshort longorshort position bs ls'),
  calendar: field('Calendar', 'calendar'),
  tradeDate: field('Trade date', 'tradedate dealdate traded'),
  start: field(
    'Start',
    'start startdate observationstart observationstartdate obsstart effectivedate effective firstfixing strikedate',
  ),
  maturity: field(
    'Maturity',
    `maturity ${EXPIRIES} enddate end observationend observationenddate obsend lastfixing finalvaluationdate tenor`,
  ),
  initialLevel: field('Initial level', 'initiallevel initialprice initialfixing initialspot'),
  strike: field(
    'Strike',
    'strike volstrike volatilitystrike volatilitystrikeprice strikevol strikeprice strikelevel k',
  ),
  varianceStrike: field('Strike in variance points', 'variancestrike varstrike variancestrikeprice'),
  vegaNotional: field(
    'Vega notional',
    'veganotional veganot vega vegaamount veganotionalamount notionalvega',
  ),
  varianceNotional: field(
    'Variance notional',
    'variancenotional varnotional varianceamount varianceunits varunits',
  ),
  notional: field('Notional', 'notional notionalamount nominal'),
  quantity: field('Quantity', 'quantity qty contracts lots units size'),
  type: field('Call or put', 'type optiontype callput putcall cp'),
  cap: field('Cap', 'cap variancecap volcap volatilitycap capmultiple capfactor capmultiplier'),
  lower: field('Lower barrier', 'lower lowerlimit low lowerbarrier lowerbound lowerlevel lowbarrier'),
  upper: field('Upper barrier', 'upper upperlimit high upperbarrier upperbound upperlevel highbarrier'),
  test: field('Barrier test', 'test barriertest'),
  observation: field('Observation', 'observation observations frequency observationfrequency sampling'),
  annualisation: field(
    'Annualisation',
    'annualisation annualization annualisationfactor annualizationfactor',
  ),
  expectedN: field('Expected N', 'expectedn expectedobservations expectedreturns expecteddays'),
  finalLevel: field('Final level', 'finallevel finalprice'),
  dividends: field('Dividends', 'dividends'),
  denominator: field('Denominator', 'denominator'),
  meanAdjusted: field('Mean adjusted', 'meanadjusted meanadjustment'),
  returns: field('Returns', 'returns returntype'),
  settlement: field('AM or PM', 'settlement ampm'),
  settlementLag: field('Settlement lag', 'settlementlag settlementdays paymentlag lag'),
  shape: field('Shape', 'shape'),
  exponent: field('Exponent', 'exponent'),
  targetVol: field('Target volatility', 'targetvol targetvolatility voltarget'),
  budgetVol: field('Budget volatility', 'budgetvol budgetvolatility volbudget'),
  horizon: field('Horizon', 'horizon'),
  coupon: field('Coupon', 'coupon'),
  resets: field('Resets', 'resets reset'),
  exercised: field('Exercised', 'exercised'),
  counterparty: field('Counterparty', 'counterparty cpty cpy ctpy'),
  book: field('Book', 'book portfolio'),
  note: field('Note', 'note notes'),
};

/** The columns of each kind of table. Headings are compared as `plainName` writes them. */
export const FIELDS = {
  options,
  closes,
  rates,
  futures,
  'variance-swaps': varianceSwaps,
  trades,
} satisfies Record<TableKind, Record<string, Field>>;

export type FieldName<Kind extends TableKind> = Kind extends TableKind
  ? keyof (typeof FIELDS)[Kind] & string
  : never;
