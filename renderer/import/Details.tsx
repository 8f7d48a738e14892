import { Button, Checkbox, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { withCommas } from '#core/formats/limits.ts';
import { describeSkipped, type FileSummary } from '#core/formats/summary.ts';
import { desk } from '../desk/client.ts';
import { notifyFailure } from '../shared/notices.ts';
import { Warnings } from '../shared/Warnings.tsx';
import { Columns } from './Columns.tsx';
import type { Item, Items } from './items.ts';
import { Settings } from './Settings.tsx';
import { Trades } from './Trades.tsx';
import { inDialog } from './wording.ts';

const REFUSALS_SHOWN = 20;
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

function Understood({ summary }: { summary: FileSummary }): ReactElement {
  const { layout, holds, date, time, rows, columns, skippedRows } = summary;
  const facts = [
    ['Layout', capitalised(layout)],
    ['Holds', holds],
    ['Date', time ? `${date} ${time} New York` : date],
    ['Rows', columns && `${withCommas(rows)} read${skippedRows.length > 0 ? '' : ', none skipped'}`],
    ['Columns', Object.values(columns ?? {}).join(', ')],
    ...skippedRows.map((skipped) => ['Skipped', describeSkipped(skipped)]),
  ];
  return (
    <dl className="import-facts">
      {facts.flatMap(([label, text], at) =>
        text ? [<dt key={`label ${at}`}>{label}</dt>, <dd key={at}>{text}</dd>] : [],
      )}
    </dl>
  );
}

interface DetailsProps {
  item: Item;
  isOneOfMany: boolean;
  onChange: (change: Parameters<Items['change']>[1]) => void;
}

/** What was understood of one file, and the means to correct it. */
export function Details({ item, isOneOfMany, onChange }: DetailsProps): ReactElement {
  const { options, mapping, wanted } = item;
  const { table, summary, question, error } = item.preview;
  const kind = options.kind ?? table?.kind;
  const refused = summary?.refusedTrades ?? [];
  const reset = async (): Promise<void> => {
    await desk.imports.forget({ headings: [...(table?.headings ?? [])] });
    onChange({ options: { ...options, kind: undefined, columns: undefined }, mapping: undefined });
  };
  return (
    <section className="import-details" aria-label={item.label} aria-busy={item.stale}>
      <Group justify="space-between" align="end">
        <Settings item={item} onChange={onChange} />
        {isOneOfMany && (
          <Checkbox
            label="Import this file"
            checked={wanted}
            onChange={() => onChange({ wanted: !wanted })}
          />
        )}
      </Group>
      {error && (
        <p className="bad" role="alert">
          {inDialog(error)}
        </p>
      )}
      {question && (
        <Group className="import-question" role="group" aria-label="Question" gap="xs">
          <span>{capitalised(question.text)} Which is it?</span>
          {question.choices.map(({ value, label }) => (
            <Button
              key={value}
              variant="default"
              onClick={() => onChange({ options: { ...options, [question.option]: value } })}
            >
              {label}
            </Button>
          ))}
        </Group>
      )}
      {summary && <Understood summary={summary} />}
      {refused.length > 0 && (
        <ul className="import-refused bad" aria-label="Trades left out">
          {refused.slice(0, REFUSALS_SHOWN).map((trade, at) => (
            <li key={at}>
              <b>{trade.id}</b> is left out. {inDialog(trade.error)}
            </li>
          ))}
          {refused.length > REFUSALS_SHOWN && (
            <li>{withCommas(refused.length - REFUSALS_SHOWN)} more are left out.</li>
          )}
        </ul>
      )}
      {summary && <Warnings warnings={summary.warnings.slice(0, 500).map(inDialog)} shown={6} />}
      {summary?.trades && summary.trades.length > 0 && <Trades trades={summary.trades} />}
      {table && (
        <p className="muted">The first rows of the file. Correct any column that is wrongly taken.</p>
      )}
      {table && (
        <Columns
          table={table}
          kind={kind}
          chosen={options.columns}
          onChoose={(columns) => onChange({ options: { ...options, kind, columns }, mapping: 'corrected' })}
        />
      )}
      {mapping && table?.isHeaded && (
        <p className="muted">
          {mapping === 'remembered'
            ? 'These are the columns that you chose last time for these headings.'
            : 'Your choice will be remembered for files with these headings.'}{' '}
          <button type="button" className="link" onClick={() => void reset().catch(notifyFailure)}>
            Forget it
          </button>
        </p>
      )}
    </section>
  );
}
