import type { Product } from '../../products/trade.ts';
import { plainName } from '../text.ts';

/** Each product as traders name it, once `variance` and `volatility` are cut to `var` and `vol`. */
const PRODUCT_WORDS: Record<Product, string> = {
  'variance-swap': 'varswap var vs forwardvarswap forwardstartvarswap forwardstartingvarswap fwdvarswap',
  'volatility-swap': 'volswap vol',
  'corridor-variance-swap': 'corridorvarswap corridorvar corridorswap corridor',
  'conditional-variance-swap':
    'conditionalvarswap conditionalvar conditionalswap conditional condvarswap condvar',
  'gamma-swap': 'gammaswap gamma',
  'variance-option': 'varoption optiononvar',
  'volatility-option': 'voloption optiononvol',
  'forward-variance-option': 'forwardvaroption fwdvaroption varswaption optiononforwardvar',
  'variance-claim': 'varclaim',
  'target-volatility-option': 'targetvoloption targetvol tvo',
  'timer-option': 'timeroption timer',
  'vix-future': 'vixfuture vixfutures vixfut vx',
  'vix-option': 'vixoption',
  'european-option': 'europeanoption european vanillaoption vanilla indexoption option',
  'forward-start-straddle': 'forwardstartstraddle forwardstartingstraddle forwardstraddle fwdstartstraddle',
  'reverse-cliquet': 'reversecliquet',
};

function lookUp<Value extends string>(words: Record<Value, string>, word: string): Value | undefined {
  return (Object.keys(words) as Value[]).find((value) => words[value].split(' ').includes(word));
}

/** `Var Swap`, `Capped variance swap` or `VIX call`. */
export function parseProduct(
  written: string,
): { product: Product; type?: string; isCapped: boolean } | undefined {
  const word = plainName(written)
    .replace(/variance/g, 'var')
    .replace(/volatility/g, 'vol');
  const type = /call|put/.exec(word)?.[0];
  const bare = word.replace(/(un)?capped|reali[sz]ed/g, '');
  const product = lookUp(PRODUCT_WORDS, bare.replace(/(call|put)(option)?/, 'option'));
  return product && { product, type, isCapped: /(?<!un)capped/.test(word) };
}

const YES_OR_NO = { true: 'true yes y 1 x wahr vrai ja', false: 'false no n 0 falsch faux nein' };

/** The values of each term that is a choice, with the words that people write for them. */
const CHOICES: Record<string, Record<string, string> | undefined> = {
  side: { long: 'long l buy b bought buyer 1', short: 'short s sell sold seller' },
  type: { call: 'call c', put: 'put p' },
  observation: { daily: 'daily d 1d', weekly: 'weekly w 1w', continuous: 'continuous' },
  test: { previous: 'previous previousclose prev', last: 'last', both: 'both', clamped: 'clamped' },
  denominator: { 'expected-n': 'expectedn', 'returns-minus-one': 'returnsminusone' },
  returns: { log: 'log logarithmic', simple: 'simple arithmetic' },
  calendar: { XNYS: 'xnys nyse us', TARGET: 'target target2 euta', none: 'none' },
  settlement: { AM: 'am open', PM: 'pm close' },
  shape: { power: 'power', exponential: 'exponential exp' },
  meanAdjusted: YES_OR_NO,
  exercised: YES_OR_NO,
};

export const isChoice = (field: string): boolean => CHOICES[field] !== undefined;

/** A word that is not known stays as written, for the check of the trade to name. */
export function parseChoice(field: string, written: string): string | boolean {
  const choices = CHOICES[field] ?? {};
  const value = field === 'side' && written === '-1' ? 'short' : lookUp(choices, plainName(written));
  return value && choices === YES_OR_NO ? value === 'true' : (value ?? written);
}
