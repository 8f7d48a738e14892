import { useMemo, useState, type ReactElement } from 'react';
import { centsFor, strikeUnit } from '#core/formats/documents/valuation-text.ts';
import type { PriceResult, Valuation } from '#core/pricing/result.ts';
import { dayNumber } from '#core/time/date.ts';
import { Chart } from '../../shared/chart/Chart.tsx';
import { level } from '../../shared/format.ts';
import { numberColumn, textColumn } from '../../shared/grid/columns.ts';
import { DataGrid } from '../../shared/grid/DataGrid.tsx';
import { useDesk } from '../../shared/queries.ts';
import { PRICE_SOURCES, useHeld } from '../asking.ts';
import { economicTerms, type Quote } from '../quote.ts';
import type { Field } from '../sheet/field.ts';
import { ladderTerms, readRungs, type Rung } from '../sheet/ladder.ts';
import { inFormWords } from '../sheet/read.ts';
import { Awaited } from './Awaited.tsx';
import { dayAxis } from './day-axis.ts';

interface Row extends Rung {
  readonly priced?: Valuation;
}

/** A warning that the main price carries too is not repeated on each rung. */
function rowsOf(
  rungs: readonly Rung[],
  results: readonly PriceResult[],
  known: readonly string[] = [],
): Row[] {
  const whole = rungs.filter(({ trade }) => trade);
  return rungs.map((rung) => {
    const result: PriceResult | undefined = results[whole.indexOf(rung)];
    if (!result) return rung;
    return 'error' in result
      ? { ...rung, error: inFormWords(result.error) }
      : { ...rung, priced: { ...result, warnings: result.warnings.filter((one) => !known.includes(one)) } };
  });
}

const remarkOf = ({ error, priced }: Row): string | undefined =>
  error ?? (priced?.payoff === undefined ? priced?.warnings.map(inFormWords).join(' ') : 'Already fixed');

function Priced({ rows, field }: { rows: readonly Row[]; field: Field }): ReactElement {
  const first = rows.find(({ priced }) => priced);
  const isDated = typeof first?.value === 'string';
  const hasStrike = first?.priced?.fairStrike !== undefined;
  const simulated = Boolean(first?.priced?.standardError);
  const cents = centsFor(rows.map(({ priced }) => priced?.presentValue ?? 0));
  const valueLabel = `Value (${first?.priced?.currency ?? 'USD'})`;
  const columns = useMemo(
    () => [
      textColumn<Row>('Rung', ({ text }) => text, { minWidth: 50, flex: 0.6 }),
      isDated
        ? textColumn<Row>(field.label, ({ value }) => value?.toString())
        : numberColumn<Row>(field.label, ({ value }) => Number(value), level),
      numberColumn<Row>('Fair strike', ({ priced }) => priced?.fairStrike, 3, { hide: !hasStrike }),
      numberColumn<Row>(valueLabel, ({ priced }) => priced?.presentValue, cents, { minWidth: 84 }),
      numberColumn<Row>('Error', ({ priced }) => priced?.standardError, hasStrike ? 3 : cents, {
        hide: !simulated,
      }),
      textColumn<Row>('Remark', remarkOf, {
        flex: 1.6,
        cellClass: 'warn',
      }),
    ],
    [field, isDated, hasStrike, simulated, valueLabel, cents],
  );
  const showsStrike = hasStrike && field.name !== 'strike';
  const name = showsStrike && first?.trade ? `Fair strike (${strikeUnit(first.trade)})` : valueLabel;
  const points = rows
    .flatMap(({ value, priced }) =>
      priced
        ? {
            x: typeof value === 'string' ? dayNumber(value) : Number(value),
            y: showsStrike ? priced.fairStrike : priced.presentValue,
          }
        : [],
    )
    .sort((a, b) => a.x - b.x);
  return (
    <>
      <DataGrid name="Ladder" rows={rows} columns={columns} empty="Type rungs parted by commas" />
      <div className="view-chart">
        <Chart
          name="Ladder chart"
          x={
            isDated
              ? dayAxis(
                  field.label,
                  points.map(({ x }) => x),
                )
              : { label: field.label }
          }
          y={{ label: name }}
          series={[{ name, kind: 'line', marked: true, points }]}
        />
      </div>
    </>
  );
}

function Rungs({ quote, field, text }: { quote: Quote; field: Field; text: string }): ReactElement {
  const { sheet, levels, basis, subject, trade, stale, refining } = quote;
  const rungs = useMemo(() => readRungs(sheet, field.name, text, levels), [sheet, field, text, levels]);
  const trades = rungs.flatMap((rung) => (rung.trade ? economicTerms(rung.trade) : []));
  const ask = trade && !stale && !refining ? { basis, trades, greeks: false } : null;
  const answer = useDesk('pricing.price', ask, PRICE_SOURCES);
  const known = quote.valuation?.warnings;
  // Rungs are held with their own results, so that an old price never stands beside a new rung.
  const rows = useMemo(() => answer.data && rowsOf(rungs, answer.data, known), [rungs, answer.data, known]);
  const held = useHeld({ ...answer, data: rows }, `${subject} ${field.name}`);
  return (
    <div className="view later" aria-busy={held.stale}>
      <Awaited answer={held}>{(data) => <Priced rows={data} field={field} />}</Awaited>
    </div>
  );
}

/** One term sheet priced over many values of one term. */
export function Ladder({ quote }: { quote: Quote }): ReactElement {
  const terms = ladderTerms(quote.sheet);
  const [wanted, setWanted] = useState<string>();
  const [typed, setTyped] = useState<ReadonlyMap<Field, string>>(new Map());
  const { field, rungs: usual } = terms.find((term) => term.field.name === wanted) ?? terms[0];
  const text = typed.get(field) ?? usual;
  return (
    <>
      <div className="view-head ladder-terms">
        <select
          className="sheet-box"
          aria-label="Ladder over"
          value={field.name}
          onChange={({ target }) => setWanted(target.value)}
        >
          {terms.map(({ field: { name, label } }) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
        <input
          className="sheet-box"
          aria-label="Rungs"
          spellCheck={false}
          value={text}
          onChange={({ target }) => setTyped(new Map(typed).set(field, target.value))}
        />
      </div>
      <Rungs quote={quote} field={field} text={text} />
    </>
  );
}
