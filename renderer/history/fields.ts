import type * as z from 'zod';
import { calendars } from '#core/time/calendar.ts';
import type { IsoDate } from '#core/time/date.ts';
import { resolveTenor } from '#core/time/tenor.ts';
import { readAmount, readVol } from '../pricer/sheet/typed.ts';

/** One typed setting of a study. */
export interface Field {
  /** The setting's name in its schema. */
  readonly name: string;
  readonly label: string;
  /** What a blank stands for. */
  readonly placeholder: string;
  readonly help: string;
  /** Of the box, in characters. */
  readonly size: number;
  /** Undefined for text that it cannot read. */
  readonly read: (text: string, today: IsoDate) => unknown;
  readonly expects: string;
}

export const numberField = (
  name: string,
  label: string,
  placeholder: string | number,
  help: string,
): Field => ({
  name,
  label,
  placeholder: `${placeholder}`,
  help,
  size: 6,
  read: (text) => readVol(text) ?? readAmount(text),
  expects: 'a number',
});

const DATE_FORMS = 'a date as YYYY-MM-DD, a year, or a tenor back from the market such as 3y';

const dateField = (name: string, label: string, placeholder: string, dayOfYear: string): Field => ({
  name,
  label,
  placeholder,
  help: `Type ${DATE_FORMS}`,
  size: 11,
  read: (text, today) =>
    /^[12]\d{3}$/.test(text)
      ? `${text}-${dayOfYear}`
      : resolveTenor(text.replace(/^(?=\d+ ?[dwmy]$)/i, '-'), today, calendars.none),
  expects: DATE_FORMS,
});

export const PERIOD = [
  dateField('from', 'From', 'first close', '01-01'),
  dateField('to', 'To', 'last close', '12-31'),
];

export type Reading<Settings> =
  | { readonly settings: Settings; readonly fault?: undefined }
  | { readonly settings?: undefined; readonly fault: { readonly name: string; readonly message: string } };

/** The typed fields and the chosen ones together, as the study's own schema checks them. */
export function readFields<Settings>(
  schema: z.ZodType<Settings>,
  fields: readonly Field[],
  texts: Readonly<Record<string, string | undefined>>,
  today: IsoDate,
  chosen: Partial<Settings>,
): Reading<Settings> {
  const values: Record<string, unknown> = { ...chosen };
  for (const { name, label, read, expects } of fields) {
    const text = texts[name]?.trim();
    if (!text) continue;
    values[name] = read(text, today);
    if (values[name] === undefined) return { fault: { name, message: `“${label}” must be ${expects}.` } };
  }
  const parsed = schema.safeParse(values);
  if (parsed.success) return { settings: parsed.data };
  const [{ path, message }] = parsed.error.issues;
  const name = String(path[0]);
  return {
    fault: { name, message: `“${fields.find((field) => field.name === name)?.label ?? name}” ${message}.` },
  };
}
