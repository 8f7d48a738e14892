import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ReadOptions, TableKind } from '#core/formats/options.ts';
import type { TableView } from '#core/formats/reading.ts';
import { type Field, FIELDS } from '#core/formats/table/fields.ts';

interface ColumnsProps {
  table: TableView;
  kind: TableKind | undefined;
  /** The user's earlier corrections. */
  chosen: ReadOptions['columns'];
  onChoose: (columns: ReadOptions['columns']) => void;
}

/** The first rows of a table, each column under a choice of what it holds. */
export function Columns({ table, kind, chosen, onChoose }: ColumnsProps): ReactElement {
  const fields: Record<string, Field> = kind ? FIELDS[kind] : {};
  const choices = [
    { value: '', label: 'Not used' },
    ...Object.entries(fields).map(([value, { label }]) => ({ value, label })),
  ];
  const fieldsAt = (at: number): string[] =>
    Object.keys(table.columns).filter((field) => table.columns[field] === at + 1);
  const choose = (at: number, field: string): void => {
    const freed = Object.fromEntries(fieldsAt(at).map((old) => [old, null]));
    onChoose({ ...chosen, ...freed, ...(field && { [field]: at + 1 }) });
  };
  const unused = (at: number): true | undefined => fieldsAt(at).length === 0 || undefined;
  return (
    <div className="import-table" role="region" aria-label="Columns" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {table.headings.map((heading, at) => (
              <th key={at} scope="col" data-unused={unused(at)}>
                <NativeSelect
                  aria-label={`Column ${at + 1}: ${heading}`}
                  data={choices}
                  miw={`calc(${(fields[fieldsAt(at)[0]]?.label ?? 'Not used').length}ch + 36px)`}
                  disabled={!kind}
                  value={fieldsAt(at)[0] ?? ''}
                  onChange={(event) => choose(at, event.target.value)}
                />
                <div>{heading || '\u00a0'}</div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.sample.map((row, index) => (
            <tr key={index}>
              {table.headings.map((_, at) => (
                <td key={at} data-unused={unused(at)}>
                  {row[at]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
