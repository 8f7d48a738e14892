import { isoDate } from '#core/time/date.ts';
import { counted, level, percent, significant } from '../../shared/format.ts';
import { asDate, asLevel, asNumber, asText, asVixExpiry, dateFrom, refuse, type Field } from './field.ts';
import {
  readAmount,
  readFraction,
  readMultiple,
  readNumber,
  readVol,
  readYears,
  splitList,
  writeAmount,
} from './typed.ts';

type Named = Pick<Field, 'name' | 'label'> & Partial<Field>;

const text = (field: Named): Field => ({ read: asText, ...field });
const flag = (field: Named): Field => ({ read: (typed) => ({ value: typed === 'true' }), ...field });
const number = (field: Named, examples: string): Field => ({
  read: asNumber(readNumber, examples),
  ...field,
});
const date = (field: Named): Field => ({ read: asDate, ...field });
const indexLevel = (field: Named): Field => ({ read: asLevel, unit: 'level or %', ...field });
const vol = (field: Named): Field => ({
  read: asNumber(readVol, '20.5'),
  unit: 'vol points',
  required: true,
  ...field,
});
const amount = (field: Named): Field => ({
  read: asNumber(readAmount, '100k or 1.5m'),
  write: writeAmount,
  ...field,
});

const asSymbol: Field['read'] = (typed) => ({ value: typed.toUpperCase() });

const asResets: Field['read'] = (typed, context) => {
  const word = typed.toLowerCase();
  if (word === 'monthly' || word === 'quarterly') return { value: word };
  if (/^[a-z]+$/.test(word)) refuse('Type monthly, quarterly, or dates and tenors parted by commas.');
  const dates = splitList(typed).map((item) => dateFrom(item, context));
  return { value: dates, hint: counted(dates.length, 'date') };
};

const asDividends: Field['read'] = (typed) => {
  const dividends: Record<string, number> = {};
  for (const item of splitList(typed)) {
    const [, exDate = '', paid = ''] = /^([\d-]+)[\s:=]+(.+)$/.exec(item) ?? [];
    const value = isoDate.safeParse(exDate).success ? readNumber(paid) : undefined;
    if (exDate in dividends) refuse(`${exDate} is listed twice. Add the two amounts.`);
    dividends[exDate] =
      value ?? refuse('Type each ex-date and its amount, as 2025-06-13 1.25, parted by commas.');
  }
  return { value: dividends };
};

const maturity = date({
  name: 'maturity',
  label: 'Maturity',
  initial: '6m',
  required: true,
  help: 'A tenor from the start (6m), a listed month (Dec26) or a date (YYYY-MM-DD)',
});
const start = date({
  name: 'start',
  label: 'Start',
  placeholder: 'today',
  pinned: (market) => market.date,
  help: 'The first fixing. 3m starts forward; -3m or a past date accrues on the loaded closes',
});
const underlying = text({
  name: 'underlying',
  label: 'Underlying',
  read: asSymbol,
  pinned: (market) => market.underlying,
});
const quantity = amount({
  name: 'quantity',
  label: 'Quantity',
  initial: '100',
  placeholder: '1',
  unit: 'index units',
});

/** The lines that the products' forms are made of. A line keeps its text between forms that share it. */
export const FIELDS = {
  side: text({ name: 'side', label: 'Side', options: { '': 'Long', short: 'Short' } }),
  type: text({
    name: 'type',
    label: 'Type',
    initial: 'call',
    required: true,
    options: { call: 'Call', put: 'Put' },
  }),
  start,
  forwardStart: { ...start, initial: '3m' },
  maturity,
  lastDate: { ...maturity, label: 'Last date', initial: '', required: false, placeholder: 'none' },
  vixExpiry: {
    ...maturity,
    label: 'Expiry',
    initial: '1m',
    read: asVixExpiry,
    help: 'A listed month (Dec26), a date, or a tenor, which goes on to the next monthly VIX expiry',
  },

  volStrike: vol({ name: 'strike', label: 'Strike', initial: '20' }),
  vixStrike: number(
    { name: 'strike', label: 'Strike', initial: '20', required: true, unit: 'VIX points' },
    '20.5',
  ),
  levelStrike: indexLevel({ name: 'strike', label: 'Strike', initial: '100%', required: true }),
  vegaNotional: amount({
    name: 'vegaNotional',
    label: 'Vega notional',
    initial: '100k',
    unit: 'per vol point',
  }),
  varianceNotional: amount({
    name: 'varianceNotional',
    label: 'Variance notional',
    unit: 'per variance point',
    help: 'Vega notional / (2 × strike). Type either notional, and the other follows',
  }),
  cap: {
    name: 'cap',
    label: 'Cap',
    placeholder: 'none',
    unit: '× strike',
    read: asNumber(readMultiple, '2.5'),
    help: 'Realised volatility counts up to this multiple of the strike',
  },
  quantity,
  contracts: { ...quantity, initial: '10', unit: 'contracts' },
  notional: amount({
    name: 'notional',
    label: 'Notional',
    initial: '1m',
    required: true,
    read: asNumber(readAmount, '100k or 1.5m', level),
  }),

  lower: indexLevel({ name: 'lower', label: 'Lower barrier', initial: '80%', placeholder: 'none' }),
  upper: indexLevel({ name: 'upper', label: 'Upper barrier', initial: '110%', placeholder: 'none' }),
  test: text({
    name: 'test',
    label: 'Barrier test',
    wide: true,
    options: {
      '': 'Previous close in range',
      last: 'Last close in range',
      both: 'Both closes in range',
      clamped: 'Closes clamped to the range',
    },
  }),

  shape: text({
    name: 'shape',
    label: 'Shape',
    initial: 'power',
    required: true,
    options: { power: 'Power', exponential: 'Exponential' },
  }),
  exponent: number(
    {
      name: 'exponent',
      label: 'Exponent',
      initial: '0.5',
      required: true,
      help: 'Pays notional × v^exponent or exp(exponent × v), with v the realised variance as a decimal',
    },
    '0.5 or -2',
  ),
  targetVol: vol({ name: 'targetVol', label: 'Target volatility', initial: '15' }),
  budgetVol: vol({
    name: 'budgetVol',
    label: 'Budget volatility',
    initial: '20',
    help: 'The option is exercised once the summed squared returns exceed this volatility squared × the horizon',
  }),
  horizon: {
    name: 'horizon',
    label: 'Horizon',
    initial: '6m',
    required: true,
    read: asNumber(readYears, '0.5 or 6m', (years) => `${significant(years, 3)} years`),
  },
  exercised: flag({
    name: 'exercised',
    label: 'Exercised',
    options: { '': 'Not yet due', true: 'Yes', false: 'No' },
  }),
  coupon: {
    name: 'coupon',
    label: 'Coupon',
    initial: '20%',
    required: true,
    read: asNumber(readFraction, '20%', (coupon) => `${percent(coupon, 2)} at most`),
    write: (coupon: number) =>
      readFraction(`${level(100 * coupon)}%`) === coupon ? `${level(100 * coupon)}%` : `${coupon}`,
  },
  resets: {
    name: 'resets',
    label: 'Resets',
    initial: 'monthly',
    required: true,
    read: asResets,
    write: (resets: string | string[]) => [resets].flat().join(', '),
    help: 'monthly, quarterly, or dates and tenors parted by commas',
  },

  observation: text({
    name: 'observation',
    label: 'Observation',
    options: { '': 'Daily', weekly: 'Weekly', continuous: 'Continuous' },
  }),
  annualisation: number(
    { name: 'annualisation', label: 'Annualisation', placeholder: '252, or 52', unit: 'returns a year' },
    '252',
  ),
  expectedN: number(
    { name: 'expectedN', label: 'Expected N', placeholder: 'as scheduled', unit: 'returns' },
    '126',
  ),
  denominator: text({
    name: 'denominator',
    label: 'Denominator',
    options: { '': 'Expected N', 'returns-minus-one': 'Returns − 1' },
  }),
  returns: text({ name: 'returns', label: 'Returns', options: { '': 'Log', simple: 'Simple' } }),
  meanAdjusted: flag({ name: 'meanAdjusted', label: 'Mean adjusted', options: { '': 'No', true: 'Yes' } }),
  initialLevel: number({ name: 'initialLevel', label: 'Initial level', placeholder: 'the close' }, '4500'),
  finalLevel: number(
    {
      name: 'finalLevel',
      label: 'Final level',
      placeholder: 'the close',
      help: 'The official settlement price, once it is known',
    },
    '4500',
  ),
  dividends: {
    name: 'dividends',
    label: 'Dividends',
    wide: true,
    placeholder: 'ex-date amount, …',
    read: asDividends,
    write: (dividends: Record<string, number>) =>
      Object.entries(dividends)
        .map((entry) => entry.join(' '))
        .join(', '),
  },
  settlement: text({
    name: 'settlement',
    label: 'Last fixing',
    options: { '': 'Standard', AM: 'Open (AM)', PM: 'Close (PM)' },
  }),
  calendar: text({
    name: 'calendar',
    label: 'Calendar',
    options: { '': 'NYSE', TARGET: 'TARGET', none: 'Every day' },
  }),
  settlementLag: number(
    { name: 'settlementLag', label: 'Settlement lag', placeholder: '0', unit: 'business days' },
    '2',
  ),

  underlying,
  vixUnderlying: { ...underlying, pinned: () => 'VIX' },
  currency: text({ name: 'currency', label: 'Currency', placeholder: 'USD', read: asSymbol }),
  id: text({ name: 'id', label: 'Name', wide: true, placeholder: 'given when saved' }),
  tradeDate: date({
    name: 'tradeDate',
    label: 'Trade date',
    read: (typed, context) => asDate(typed, { ...context, terms: {} }),
  }),
  counterparty: text({ name: 'counterparty', label: 'Counterparty', wide: true }),
  book: text({ name: 'book', label: 'Book', wide: true }),
  note: text({ name: 'note', label: 'Note', wide: true }),
} satisfies Record<string, Field>;
