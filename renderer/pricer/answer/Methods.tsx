import { ActionIcon } from '@mantine/core';
import { IconCopy } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { centsFor, METHOD_LABELS } from '#core/formats/documents/valuation-text.ts';
import type { PriceResult, Valuation } from '#core/pricing/result.ts';
import { copyTable } from '../../shared/clipboard.ts';
import { fixed } from '../../shared/format.ts';
import { Panel } from '../../shared/Panel.tsx';
import { useDesk } from '../../shared/queries.ts';
import { selectModel, useModels } from '../../shared/selection.ts';
import { isCurrent, PRICE_SOURCES, useHeld } from '../asking.ts';
import { useDraft } from '../draft.ts';
import type { Quote } from '../quote.ts';
import { inFormWords } from '../sheet/read.ts';
import { TUNING, type TuningName } from '../tuning.ts';

/** Each model is a simulation of its own, so only the newest are priced unasked. */
const MODELS_COMPARED = 5;

interface Row {
  readonly key: string;
  readonly label: string;
  readonly result: PriceResult | undefined;
  readonly stale: boolean;
  readonly chosen: boolean;
  readonly choose: () => void;
}

function useRows(quote: Quote): Row[] {
  const { trade, subject, model, valuation, stale, refining, refusal } = quote;
  const basis = { ...quote.basis, sessionId: undefined, method: undefined };
  const models = useModels().filter(({ id }, index) => index < MODELS_COMPARED || id === model?.id);
  const sessionIds = models.map(({ id }) => id).filter((id) => id !== model?.id);
  const askMethods = trade && !stale ? { basis, trade } : null;
  const methods = useHeld(useDesk('pricing.byMethod', askMethods, PRICE_SOURCES), subject);
  const askModels = askMethods && !refining && isCurrent(methods) ? { ...askMethods, sessionIds } : null;
  const others = useHeld(useDesk('pricing.byModel', askModels, PRICE_SOURCES), subject);
  return [
    ...(methods.data ?? []).map(({ method, result }, index) => ({
      key: method,
      label: METHOD_LABELS[method],
      result,
      stale: methods.stale,
      chosen: !model && method === (quote.basis.method ?? valuation?.method),
      choose() {
        // The first is the default, which then follows the terms.
        useDraft.setState({ method: index === 0 ? undefined : method });
        if (model) selectModel(null);
      },
    })),
    ...models.map(({ id, name }) => {
      const chosen = id === model?.id;
      const other = others.error ? { id, error: others.error.message } : others.data?.[id];
      return {
        key: id,
        label: name,
        result: chosen ? (valuation ?? (refusal && { id, ...refusal })) : other,
        stale: chosen ? stale : others.stale,
        chosen,
        choose: () => selectModel(id),
      };
    }),
  ];
}

const valuationOf = ({ result }: Row): Valuation | undefined =>
  result && !('error' in result) ? result : undefined;

function rangeOf(figures: readonly (number | undefined)[]): number | undefined {
  const known = figures.filter((figure) => figure !== undefined);
  return known.length > 1 ? Math.max(...known) - Math.min(...known) : undefined;
}

/** A box that holds text stays on view, so that no unseen input moves a price. */
function TuningBox({ name, applies }: { name: TuningName; applies: boolean }): ReactElement | null {
  const text = useDraft(({ tuning }) => tuning[name] ?? '');
  const { label, help, placeholder, read } = TUNING[name];
  if (!applies && text === '') return null;
  return (
    <label className="tuning" title={help}>
      {label}
      <input
        className="sheet-box"
        value={text}
        placeholder={placeholder}
        aria-invalid={text.trim() !== '' && read(text) === undefined}
        onChange={({ target }) =>
          useDraft.setState(({ tuning }) => ({ tuning: { ...tuning, [name]: target.value } }))
        }
      />
    </label>
  );
}

interface MethodRowProps {
  row: Row;
  hasStrike: boolean;
  hasError: boolean;
  /** Writes an amount with the decimals of its column. */
  amount: (value: number | undefined) => string;
}

function MethodRow({ row, hasStrike, hasError, amount }: MethodRowProps): ReactElement {
  const { label, result, stale, chosen, choose } = row;
  const priced = valuationOf(row);
  const error = priced?.standardError;
  return (
    <tr className="later" aria-busy={stale}>
      <th scope="row">
        <label title={[label, ...(priced?.warnings ?? [])].join('\n')}>
          <input type="radio" name="method" checked={chosen} onChange={choose} />
          <span>{label}</span>
        </label>
      </th>
      {result && 'error' in result ? (
        <td
          className="methods-refusal"
          colSpan={1 + Number(hasStrike) + Number(hasError)}
          title={result.error}
        >
          {inFormWords(result.error)}
        </td>
      ) : (
        <>
          {hasStrike && <td>{fixed(priced?.fairStrike, 3)}</td>}
          <td>{amount(priced?.presentValue)}</td>
          {hasError && (
            <td className="muted">{error ? `± ${hasStrike ? fixed(error, 3) : amount(error)}` : ''}</td>
          )}
        </>
      )}
    </tr>
  );
}

/** Every method and calibrated model on the same terms, so that their spread reads as model risk. */
export function Methods({ quote }: { quote: Quote }): ReactElement {
  const rows = useRows(quote);
  const priced = rows.flatMap((row) => valuationOf(row) ?? []);
  const hasStrike = priced.some(({ fairStrike }) => fairStrike !== undefined);
  const hasError = priced.some(({ standardError }) => standardError);
  const amount = (value: number | undefined): string =>
    fixed(value, centsFor(priced.map((one) => one.presentValue)));
  const header = [
    ...(hasStrike ? ['Fair strike'] : []),
    `Value${priced.length > 0 ? ` (${priced[0].currency})` : ''}`,
    ...(hasError ? [hasStrike ? 'Error of strike' : 'Error'] : []),
  ];
  const hasModels = rows.some(({ key }) => !(key in METHOD_LABELS));
  const settled = rows.every(({ stale }) => !stale);
  const copy = (): void =>
    copyTable(
      ['Method', 'Fair strike', 'Value', 'Standard error'],
      rows.map((row) => [
        row.label,
        valuationOf(row)?.fairStrike,
        valuationOf(row)?.presentValue,
        valuationOf(row)?.standardError,
      ]),
    );
  const actions = (
    <>
      <TuningBox name="beta" applies={rows.some(({ key }) => key === 'carr-lee')} />
      <TuningBox name="paths" applies={hasModels} />
      <TuningBox name="seed" applies={hasModels} />
      <ActionIcon aria-label="Copy Methods" title="Copy to a spreadsheet" disabled={!settled} onClick={copy}>
        <IconCopy size={13} />
      </ActionIcon>
    </>
  );
  return (
    <Panel title="Methods" actions={actions} style={{ flex: 'none' }}>
      <table className="methods">
        <thead>
          <tr>
            <th scope="col">Price by</th>
            {header.map((label) => (
              <th key={label} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <MethodRow key={row.key} row={row} hasStrike={hasStrike} hasError={hasError} amount={amount} />
          ))}
        </tbody>
        {priced.length > 1 && (
          <tfoot>
            <tr className="later" aria-busy={!settled} title="Highest less lowest: the model risk">
              <th scope="row">Spread</th>
              {hasStrike && <td>{fixed(rangeOf(priced.map((one) => one.fairStrike)), 3)}</td>}
              <td>{amount(rangeOf(priced.map((one) => one.presentValue)))}</td>
              {hasError && <td />}
            </tr>
          </tfoot>
        )}
      </table>
      {!hasModels && (
        <p className="prose">Models calibrated to this market on the Calibration screen appear here too.</p>
      )}
    </Panel>
  );
}
