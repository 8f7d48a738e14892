/** Figures read the same on every machine: US digits and grouping, whatever the locale. */
type Maybe = number | null | undefined;

export const MISSING = '–';

const formats = new Map<number, Intl.NumberFormat>();

export const isFigure = (value: unknown): value is number =>
  typeof value === 'number' && Number.isFinite(value);

/** 1,234.50. What rounds to zero has no sign. */
export function fixed(value: Maybe, decimals = 2): string {
  if (!isFigure(value)) return MISSING;
  let format = formats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat('en-US', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
    formats.set(decimals, format);
  }
  return format.format(value).replace(/^-(?=[0.]+$)/, '');
}

/** +1.25 */
export function signed(value: Maybe, decimals = 2): string {
  const text = fixed(value, decimals);
  return isFigure(value) && value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

export const whole = (value: Maybe): string => fixed(value, 0);

/** A share of one: 0.123 is 12.3%. */
export const percent = (share: Maybe, decimals = 1): string =>
  isFigure(share) ? `${fixed(100 * share, decimals)}%` : MISSING;

/** For figures of any size: so many significant digits, and every digit before the point. */
export function significant(value: Maybe, digits = 4): string {
  if (!isFigure(value)) return MISSING;
  if (value === 0) return '0';
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  if (magnitude < -5 || magnitude > 14) return value.toExponential(digits - 1);
  return fixed(value, Math.max(0, digits - 1 - magnitude));
}

/** A strike or level, with only the decimals it has. */
export const level = (value: Maybe): string => fixed(value, 4).replace(/\.?0+$/, '');

let compactFormat: Intl.NumberFormat | undefined;

/** 250k, 1.5m */
export function compact(value: Maybe): string {
  if (!isFigure(value)) return MISSING;
  compactFormat ??= new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
  return compactFormat.format(value).toLowerCase().replace('b', 'bn');
}

/** "1 quote", "1,716 quotes" */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole(count)} ${count === 1 ? one : many}`;

export const duration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${whole(milliseconds)} ms` : `${fixed(milliseconds / 1000, 1)} s`;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** 2025-03-21 is "21 Mar 25". Grids keep ISO dates, which sort and paste. */
export const shortDate = (date: string): string =>
  `${Number(date.slice(8, 10))} ${MONTHS[Number(date.slice(5, 7)) - 1]} ${date.slice(2, 4)}`;

/** Round values inside a range, about `count` of them. */
export function roundTicks([low, high]: readonly [number, number], count: number): number[] {
  if (!(high > low)) return [low];
  const rough = (high - low) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => rough <= 1.42 * multiple * power) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}
