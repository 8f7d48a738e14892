import { type Command, InvalidArgumentError, Option } from 'commander';
import { readOptions, type ReadOptions } from '#core/formats/options.ts';

import { dateFlag } from './flags.ts';

type Columns = NonNullable<ReadOptions['columns']>;
export type ReadFlags = Omit<ReadOptions, 'columns' | 'symbol'> & { column?: Columns };

function columnFlag(text: string, earlier: Columns = {}): Columns {
  const [, field, column] = /^(\w+)=(.*)$/.exec(text) ?? [];
  if (field === undefined) throw new InvalidArgumentError('Give FIELD=HEADING, such as strike=Basispreis.');
  return { ...earlier, [field]: /^[1-9]\d*$/.test(column) ? Number(column) : column || null };
}

const choice = (
  flags: string,
  description: string,
  name: 'dateOrder' | 'decimalMark' | 'unit' | 'quotes' | 'kind',
): Option => new Option(flags, description).choices(readOptions.shape[name].unwrap().options);

/** The flags that settle what a file leaves open. */
export function addReadFlags(command: Command): Command {
  const options = [
    choice('--date-order <order>', 'how to read 01/02/2025', 'dateOrder'),
    choice('--decimal-mark <mark>', 'how to read 1.234', 'decimalMark'),
    choice('--unit <unit>', 'of rates and volatilities', 'unit'),
    choice('--quotes <which>', 'where a file has both', 'quotes'),
    new Option('--column <field=heading>', "a field's column, by heading or number; repeats").argParser(
      columnFlag,
    ),
    new Option('--expiry <date>', 'of a chain that names none').argParser(dateFlag),
    new Option('--sheet <name>', 'the one sheet of a workbook to read'),
    new Option('--encoding <name>', 'of a file that is not Unicode, such as shift_jis'),
    new Option('--party <name>', 'your own side of an FpML confirmation'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading files:'));
  return command;
}

export const kindOption = (): Option =>
  choice('--kind <kind>', 'what the table holds', 'kind').helpGroup('Reading files:');

export function readOptionsOf({
  date,
  expiry,
  kind,
  dateOrder,
  decimalMark,
  unit,
  quotes,
  column,
  sheet,
  encoding,
  party,
}: ReadFlags): ReadOptions {
  return {
    date,
    expiry,
    kind,
    dateOrder,
    decimalMark,
    unit,
    quotes,
    columns: column,
    sheet,
    encoding,
    party,
  };
}
