import { Checkbox, Group, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Selection } from '#core/calibration/settings.ts';
import type { ExpirySummary } from '#core/market/views.ts';
import { daysOf } from '../shared/chart/axes.ts';
import { Segments } from '../shared/controls.tsx';
import { shortDate, whole } from '../shared/format.ts';
import { Panel } from '../shared/Panel.tsx';
import { Empty, Loading } from '../shared/states.tsx';
import { changeSettings, DEFAULTS, useDraft, type Plan } from './draft.ts';
import { NumberField } from './NumberField.tsx';

interface QuoteChoiceProps {
  marketId: string;
  plan: Plan;
  family: 'index' | 'vix';
  symbol: string;
  /** Undefined while the market is being read. */
  listed: readonly ExpirySummary[] | undefined;
}

/** Which expiries and strikes of one market the fit takes: by rule, or one by one. */
export function QuoteChoice({ marketId, plan, family, symbol, listed }: QuoteChoiceProps): ReactElement {
  const title = `${symbol} quotes`;
  const selection = plan.settings[family];
  const defaults = DEFAULTS[family];
  const taken = plan.preview.data?.[family] ?? [];
  const picked = Array.isArray(selection.expiries) ? selection.expiries : undefined;
  const dates = picked ?? taken.map(({ expiry }) => expiry);
  const offered = new Map(listed?.filter(({ used }) => used > 0).map(({ expiry, years }) => [expiry, years]));
  const change = (part: Partial<Selection>): void => {
    changeSettings({
      index: plan.settings.index,
      vix: plan.settings.vix,
      [family]: { ...selection, ...part },
    });
    useDraft.setState({ pickedIn: marketId });
  };
  if (listed && offered.size === 0) {
    return (
      <Panel title={title}>
        <Empty title={`No ${symbol} options`}>Open a chain of this date, and it joins the market.</Empty>
      </Panel>
    );
  }
  return (
    <Panel
      title={title}
      note={family === 'vix' && plan.settings.model === 'heston' ? 'Scored, not fitted' : undefined}
    >
      <Stack gap={6}>
        <Segments
          name={`${symbol} expiries`}
          options={{ monthly: 'Monthly', all: 'All', picked: 'Picked' }}
          value={Array.isArray(selection.expiries) ? 'picked' : selection.expiries}
          onChange={(rule) => change({ expiries: rule === 'picked' ? dates : rule })}
        />
        <Group gap={6} grow wrap="nowrap">
          <NumberField
            label="From day"
            disabled={!!picked}
            value={selection.minDays}
            onChange={(minDays = defaults.minDays) => change({ minDays })}
          />
          <NumberField
            label="To day"
            disabled={!!picked}
            value={selection.maxDays}
            onChange={(maxDays = defaults.maxDays) => change({ maxDays })}
          />
          <NumberField
            label="Delta ≥ %"
            value={100 * selection.minDelta}
            onChange={(delta) => change({ minDelta: delta === undefined ? defaults.minDelta : delta / 100 })}
          />
        </Group>
        <table className="form-table">
          <thead>
            <tr>
              <th>Expiry</th>
              <th>Days</th>
              <th>Quotes</th>
            </tr>
          </thead>
          <tbody>
            {[...offered].map(([date, years]) => (
              <tr key={date}>
                <td>
                  <Checkbox
                    label={shortDate(date)}
                    checked={dates.includes(date)}
                    onChange={({ target }) =>
                      change({
                        expiries: target.checked
                          ? [...dates, date].sort()
                          : dates.filter((one) => one !== date),
                      })
                    }
                  />
                </td>
                <td className="muted">{whole(daysOf(years))}</td>
                <td>{whole(taken.find(({ expiry }) => expiry === date)?.quotes)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {!listed && <Loading>Reading the expiries</Loading>}
      </Stack>
    </Panel>
  );
}
