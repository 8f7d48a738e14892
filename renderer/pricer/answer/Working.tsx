import type { ReactElement } from 'react';
import { stepsBesides, stepText } from '#core/formats/documents/valuation-text.ts';
import type { Step } from '#core/pricing/result.ts';
import { copyTable } from '../../shared/clipboard.ts';
import { Facts } from '../../shared/Figures.tsx';
import type { Quote } from '../quote.ts';

interface StepsProps {
  title: string;
  steps: readonly Step[] | undefined;
  stale: boolean;
}

function Steps({ title, steps, stale }: StepsProps): ReactElement | null {
  if (!steps?.length) return null;
  const copy = (): void =>
    copyTable(
      [title, 'Value', 'Unit'],
      steps.map(({ label, value, unit }) => [label, value, unit]),
    );
  return (
    <div className="steps later" aria-busy={stale}>
      <h3>
        {title}
        <button type="button" className="link" aria-label={`Copy: ${title}`} disabled={stale} onClick={copy}>
          Copy
        </button>
      </h3>
      <Facts facts={steps.map((step) => ({ ...step, value: stepText(step) }))} />
    </div>
  );
}

export function Working({ quote: { valuation, stale, details, model } }: { quote: Quote }): ReactElement {
  return (
    <div className="panel-body" tabIndex={0}>
      <Steps
        title="From the inputs to the price"
        steps={valuation && stepsBesides(valuation.explain, details.data?.comparisons ?? [])}
        stale={stale}
      />
      <Steps
        title={`Approximations and bounds${model ? ', without the model' : ''}`}
        steps={details.data?.comparisons}
        stale={details.stale}
      />
    </div>
  );
}
