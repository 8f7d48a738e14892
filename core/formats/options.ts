import * as z from 'zod';
import { Refusal } from '../refusal.ts';
import { isoDate } from '../time/date.ts';

/** What a table can hold. The `import` command reports variance swap quotes under the kind `market`. */
export const tableKind = z.enum(['options', 'closes', 'rates', 'futures', 'variance-swaps', 'trades']);
export type TableKind = z.infer<typeof tableKind>;

/** What the user says about a file. The order of dates, the decimal mark and the unit count only where the content leaves them open. */
export const readOptions = z.object({
  symbol: z.string().trim().min(1).max(40).optional(),
  /** Dates an undated file, and picks one day out of many. */
  date: isoDate.optional(),
  /** Of a chain that names none. */
  expiry: isoDate.optional(),
  kind: tableKind.optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  decimalMark: z.enum(['point', 'comma']).optional(),
  /** How volatilities and rates are written. */
  unit: z.enum(['percent', 'decimal']).optional(),
  quotes: z.enum(['closing', 'intraday']).optional(),
  encoding: z.string().max(40).optional(),
  sheet: z.string().max(100).optional(),
  /** The user's own side of an FpML confirmation. */
  party: z.string().max(200).optional(),
  /** From field to a column's heading or its number, counted from 1. Null leaves the field unread. */
  columns: z.record(z.string(), z.union([z.string(), z.int().positive()]).nullable()).optional(),
});
export type ReadOptions = z.infer<typeof readOptions>;

/** A choice that the file leaves open, and the option that settles it. */
export interface Question {
  readonly option: 'dateOrder' | 'decimalMark' | 'unit';
  readonly text: string;
  readonly choices: readonly { readonly value: string; readonly label: string }[];
}

const FLAGS = { dateOrder: '--date-order', decimalMark: '--decimal-mark', unit: '--unit' };

/** The window asks the question; the command names the flag that answers it. */
export class Ambiguity extends Refusal {
  readonly question: Question;

  constructor(file: string, question: Question) {
    const flags = question.choices.map(({ value }) => `${FLAGS[question.option]} ${value}`);
    super(`${file}: ${question.text} Give ${flags.join(' or ')}.`, question.option);
    this.question = question;
  }
}
