import { Button, Checkbox, Group, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { jumpKindOf, varianceLocks } from '#core/calibration/parameters.ts';
import type { CalibratedModel } from '#core/calibration/settings.ts';
import { desk } from '../desk/client.ts';
import { keysLabel, useCommands } from '../shared/commands.ts';
import { Picker, Segments } from '../shared/controls.tsx';
import { counted, whole } from '../shared/format.ts';
import { useScreen } from '../shared/navigation.ts';
import { notify } from '../shared/notices.ts';
import { Panel } from '../shared/Panel.tsx';
import type { MarketSummary, SessionSummary } from '../shared/selection.ts';
import { changeSettings, useDraft, type Plan } from './draft.ts';
import { LiveError } from './LiveError.tsx';
import { follow, useCalibrationRun } from './run.ts';
import { changeView, MODELS, showSession } from './state.ts';

const JUMPS = [
  { value: 'gaussian', label: 'Gaussian' },
  { value: 'double-exponential', label: 'Double-exponential' },
] as const;

const CANCEL_KEYS = 'mod+.';

function calibrate(marketId: string, { settings }: Plan): void {
  follow(
    (options) => desk.sessions.calibrate({ marketId, settings }, options),
    ({ id }) => {
      showSession(id);
      if (useScreen.getState() !== 'calibration')
        notify(`${MODELS[settings.model]} is calibrated and saved.`);
    },
  );
}

/** What the run would take, and what stands in its way. */
function Outlook({
  plan: { preview, settings, lacksLocks },
  underlying,
}: {
  plan: Plan;
  underlying: string;
}): ReactElement {
  if (preview.error)
    return (
      <span className="bad" role="alert">
        {preview.error.message}
      </span>
    );
  if (!preview.data) return <span className="muted">Choosing the quotes…</span>;
  if (lacksLocks) {
    return (
      <>
        <span className="warn">
          This market has no VIX options, and the variance parameters are fitted to them. Open a VIX chain of
          this date, or lock those parameters.
        </span>
        <Button
          variant="default"
          onClick={() => changeSettings({ locks: { ...settings.locks, ...varianceLocks(settings) } })}
        >
          Lock the variance parameters
        </Button>
      </>
    );
  }
  const total = (family: 'index' | 'vix'): number =>
    preview.data![family].reduce((sum, { quotes }) => sum + quotes, 0);
  const [locks, bounds] = [Object.keys(settings.locks).length, Object.keys(settings.bounds).length];
  const withVix = settings.model !== 'heston' && total('vix') > 0;
  return (
    <span className="muted">
      {whole(total('index'))} {underlying}
      {withVix && ` and ${whole(total('vix'))} VIX`} quotes
      {locks > 0 && <span className="warn">, {counted(locks, 'lock')}</span>}
      {bounds > 0 && <span className="warn">, {counted(bounds, 'changed bound')}</span>}
    </span>
  );
}

interface LauncherProps {
  market: MarketSummary;
  plan: Plan;
  sessions: readonly SessionSummary[];
  editing: boolean;
}

/** The few choices that every run needs, and the button that starts or stops it. */
export function Launcher({ market, plan, sessions, editing }: LauncherProps): ReactElement {
  const { settings } = plan;
  const cancel = useCalibrationRun(({ running }) => running?.cancel);
  const isHeston = settings.model === 'heston';
  const start = {
    label: 'Calibrate',
    keys: 'mod+Enter',
    disabled: !plan.ready || cancel !== undefined,
    run: () => calibrate(market.id, plan),
  };
  useCommands([
    start,
    { label: 'Cancel the calibration', keys: CANCEL_KEYS, disabled: !cancel, run: () => cancel?.() },
  ]);
  const earlier = sessions.filter(({ model }) => (model === 'heston') === isHeston);
  return (
    <Panel title="New calibration">
      <Stack gap={6} className="launcher">
        <Segments<CalibratedModel>
          name="Model to calibrate"
          options={MODELS}
          value={settings.model}
          onChange={(model) => changeSettings({ model, jumps: undefined })}
        />
        {!isHeston && (
          <Picker
            name="Jumps"
            options={JUMPS}
            value={jumpKindOf(settings)}
            onChange={(jumps) => changeSettings({ jumps })}
          />
        )}
        {earlier.length > 0 && (
          <Picker
            name="Start from"
            options={[
              { value: '', label: 'No earlier session' },
              ...earlier.map(({ id, name }) => ({ value: id, label: name })),
            ]}
            value={earlier.find(({ id }) => id === plan.startId)?.id ?? ''}
            onChange={(id) => useDraft.setState({ startId: id || null })}
          />
        )}
        {settings.model === 'cont-kokholm' && (
          <Checkbox
            label="Fit the forward variances too"
            checked={settings.freeCurve}
            onChange={(event) => changeSettings({ freeCurve: event.target.checked })}
          />
        )}
        <Outlook plan={plan} underlying={market.underlying} />
        <Group gap={6} grow preventGrowOverflow={false}>
          {cancel ? (
            <Button color="red" title={keysLabel(CANCEL_KEYS)} onClick={cancel}>
              Cancel
            </Button>
          ) : (
            <Button title={keysLabel(start.keys)} disabled={start.disabled} onClick={start.run}>
              Calibrate
            </Button>
          )}
          {!editing && (
            <Button variant="default" onClick={() => changeView({ editing: true })}>
              Quotes and bounds
            </Button>
          )}
        </Group>
        <LiveError />
      </Stack>
    </Panel>
  );
}
