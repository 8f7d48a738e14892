import type { ReactElement } from 'react';
import {
  GREEKS,
  greekText,
  METHOD_LABELS,
  money,
  premiumOf,
  strikeUnit,
} from '#core/formats/documents/valuation-text.ts';
import type { Step, Valuation } from '#core/pricing/result.ts';
import { PRODUCT_NAMES, type Trade } from '#core/products/trade.ts';
import { Segments } from '../../shared/controls.tsx';
import { Figure, Figures } from '../../shared/Figures.tsx';
import { fixed, percent, shortDate } from '../../shared/format.ts';
import { Panel } from '../../shared/Panel.tsx';
import { Failure, Loading } from '../../shared/states.tsx';
import { Warnings } from '../../shared/Warnings.tsx';
import { useDraft } from '../draft.ts';
import type { Quote } from '../quote.ts';
import { formOf } from '../sheet/forms.ts';
import { inFormWords, symbolOf } from '../sheet/read.ts';

interface PricedProps {
  quote: Quote;
  trade: Trade;
  valuation: Valuation;
}

/** Lines of the working that a trader wants at a glance, under shorter labels. */
const PROMOTED: Readonly<Record<string, string>> = {
  convexityAdjustment: 'Convexity adjustment',
  convexity: 'Convexity of the future',
  shareInRange: 'Days in range, whole life',
  budgetUsed: 'Budget used',
  costOverVanilla: 'Over the vanilla',
};

function Promoted({ step, currency }: { step: Step; currency: string }): ReactElement {
  const { name, label, value, unit = currency } = step;
  const figure = Number(value);
  const text =
    unit === '%' ? `${fixed(figure, 1)}%` : unit.endsWith('points') ? fixed(figure, 3) : money(figure);
  return <Figure label={PROMOTED[name]} value={text} note={unit === '%' ? undefined : unit} hint={label} />;
}

/** It comes from the quotes alone and after the price, and is dimmed until it catches up. */
function BidAsk({ quote: { details }, trade, valuation }: PricedProps): ReactElement | null {
  const twoWay = details.data?.quote;
  if (!twoWay) return null;
  const [show, unit] = twoWay.of === 'fairStrike' ? [fixed, strikeUnit(trade)] : [money, valuation.currency];
  const label = valuation.method === 'model' ? 'Bid / ask without the model' : 'Bid / ask';
  return (
    <div className="later" aria-busy={details.stale}>
      <Figure
        label={label}
        value={`${show(twoWay.bid)} / ${show(twoWay.ask)}`}
        note={unit}
        hint="What the spreads of the listed options imply"
      />
    </div>
  );
}

function Extrapolated({ quote: { details } }: PricedProps): ReactElement | null {
  const share = details.data?.extrapolatedShare;
  if (share === undefined) return null;
  return (
    <div className="later" aria-busy={details.stale}>
      <Figure
        label="Extrapolated"
        value={percent(share)}
        note="of variance"
        hint="The share of the variance to come that rests on strikes or dates beyond the quotes"
      />
    </div>
  );
}

function Price(props: PricedProps): ReactElement {
  const { trade, valuation } = props;
  const { fairStrike, presentValue, standardError, currency, capValue, realisedVol, payoff, exerciseDate } =
    valuation;
  const hasStrike = fairStrike !== undefined;
  const error = standardError ? ` ± ${hasStrike ? fixed(standardError, 3) : money(standardError)}` : '';
  const premium = payoff !== undefined ? undefined : premiumOf(trade, presentValue);
  return (
    <Figures>
      {hasStrike && (
        <Figure
          large
          label="Fair strike"
          value={fixed(fairStrike, 3)}
          note={strikeUnit(trade) + error}
          hint="The strike at which the whole contract, past fixings included, is worth nothing"
        />
      )}
      {hasStrike && <BidAsk {...props} />}
      <Figure
        large
        label="Value"
        value={money(presentValue)}
        note={currency + (hasStrike ? '' : error)}
        hint="The present value to the side on the term sheet"
      />
      {premium && <Figure label="Premium" value={premium.text} note={premium.unit} />}
      {!hasStrike && <BidAsk {...props} />}
      {capValue !== undefined && (
        <Figure
          label="Value of the cap"
          value={money(capValue)}
          note={currency}
          hint="Included in the value"
        />
      )}
      {realisedVol !== undefined && <Figure label="Realised" value={fixed(realisedVol)} note="vol points" />}
      {payoff !== undefined && <Figure label="Payoff" value={money(payoff)} note={`${currency}, fixed`} />}
      {exerciseDate && (
        <Figure
          label={payoff === undefined ? 'Expected exercise' : 'Exercised'}
          value={shortDate(exerciseDate)}
        />
      )}
      {valuation.explain
        .filter(({ name }) => name in PROMOTED)
        .map((step) => (
          <Promoted key={step.name} step={step} currency={currency} />
        ))}
      <Extrapolated {...props} />
    </Figures>
  );
}

function GreekRow({ quote, valuation }: PricedProps): ReactElement {
  const sticky = useDraft((draft) => draft.sticky);
  return (
    <div className="greeks">
      <div className="figures later" aria-busy={quote.refining}>
        {GREEKS.map(({ name, label, per }) => (
          <Figure
            key={name}
            label={label}
            value={greekText(quote.full?.greeks?.[name])}
            note={`${valuation.currency} / ${per}`}
          />
        ))}
      </div>
      {valuation.method === 'model' ? (
        <span className="figure-label">The model’s parameters are held</span>
      ) : (
        <Segments
          name="What stays fixed when spot moves"
          value={sticky}
          options={{ strike: 'Sticky strike', delta: 'Sticky delta' }}
          onChange={(value) => useDraft.setState({ sticky: value })}
        />
      )}
    </div>
  );
}

function faultsOf({ sheet, reading, tuningFaults }: Quote): string {
  const fields = formOf(sheet.product);
  const faults = Object.entries(reading.errors).map(([name, error]) => {
    const label = fields.find((field) => field.name === name)?.label;
    return label ? `${label}: ${error}` : error;
  });
  return [...faults, ...tuningFaults].slice(0, 2).join(' ');
}

function sourceOf({ sheet, levels, model, valuation, refining, progress }: Quote): string {
  const method = valuation && (valuation.method === 'model' ? model?.name : METHOD_LABELS[valuation.method]);
  const done = progress ? ` ${percent(progress.fraction, 0)}` : '';
  const state = refining && valuation?.standardError ? `first estimate, refining${done}` : '';
  const spot = levels.spot === undefined ? '' : `${symbolOf(sheet, levels)} ${fixed(levels.spot)}`;
  return [PRODUCT_NAMES[sheet.product], method, spot, state].filter(Boolean).join(' · ');
}

function Body({ quote }: { quote: Quote }): ReactElement {
  const { trade, valued, valuation, refusal } = quote;
  if (!trade) return <Failure error={faultsOf(quote)} />;
  if (refusal) return <Failure error={inFormWords(refusal.error)} />;
  if (!valuation || !valued) return <Loading>Pricing</Loading>;
  const priced = { quote, trade: valued, valuation };
  return (
    <>
      <Price {...priced} />
      <GreekRow {...priced} />
    </>
  );
}

export function Headline({ quote }: { quote: Quote }): ReactElement {
  const { trade, valuation, stale } = quote;
  return (
    <div className="headline">
      <Panel title="Price" note={sourceOf(quote)} stale={stale && trade !== undefined}>
        <Body quote={quote} />
      </Panel>
      <div className="later" aria-busy={stale}>
        <Warnings warnings={valuation?.warnings.map(inFormWords) ?? []} shown={2} />
      </div>
    </div>
  );
}
