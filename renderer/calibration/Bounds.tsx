import { Checkbox } from '@mantine/core';
import type { ReactElement } from 'react';
import { parameterSpecs, type ParameterSpec } from '#core/calibration/parameters.ts';
import type { CalibrationSettings } from '#core/calibration/settings.ts';
import { Panel } from '../shared/Panel.tsx';
import { changeSettings } from './draft.ts';
import { NumberField } from './NumberField.tsx';

function withEntry<Value>(
  table: Record<string, Value>,
  name: string,
  value: Value | undefined,
): Record<string, Value> {
  const { [name]: _old, ...rest } = table;
  return value === undefined ? rest : { ...rest, [name]: value };
}

function Parameter({ spec, settings }: { spec: ParameterSpec; settings: CalibrationSettings }): ReactElement {
  const { name, symbol, label } = spec;
  const [lower, upper] = settings.bounds[name] ?? [spec.lower, spec.upper];
  const locked = name in settings.locks;
  const usual = settings.start[name] ?? spec.typical;
  const bound = (range: [number, number]): void => {
    const isDefault = range[0] === spec.lower && range[1] === spec.upper;
    changeSettings({ bounds: withEntry(settings.bounds, name, isDefault ? undefined : range) });
  };
  const lock = (value: number | undefined): void =>
    changeSettings({ locks: withEntry(settings.locks, name, value) });
  return (
    <tr>
      <th scope="row">
        <i className="symbol">{symbol}</i> {label}
      </th>
      <td>
        <NumberField
          aria-label={`Lower bound of ${label}`}
          disabled={locked}
          value={lower}
          onChange={(typed = spec.lower) => bound([typed, upper])}
        />
      </td>
      <td>
        <NumberField
          aria-label={`Upper bound of ${label}`}
          disabled={locked}
          value={upper}
          onChange={(typed = spec.upper) => bound([lower, typed])}
        />
      </td>
      <td>
        <Checkbox
          aria-label={`Lock ${label}`}
          checked={locked}
          onChange={({ target }) => lock(target.checked ? usual : undefined)}
        />
      </td>
      <td>
        <NumberField
          aria-label={`Locked value of ${label}`}
          placeholder="Fitted"
          value={settings.locks[name]}
          onChange={lock}
        />
      </td>
    </tr>
  );
}

export function Bounds({ settings }: { settings: CalibrationSettings }): ReactElement {
  const specs = parameterSpecs(settings).filter(
    ({ name }) => name !== 'forwardVariance' || settings.freeCurve,
  );
  return (
    <Panel title="Bounds and locks" note="Plain decimals; time in years">
      <table className="form-table bounds">
        <thead>
          <tr>
            <th>Parameter</th>
            <th>Lower</th>
            <th>Upper</th>
            <th colSpan={2}>Locked at</th>
          </tr>
        </thead>
        <tbody>
          {specs.map((spec) => (
            <Parameter key={spec.name} spec={spec} settings={settings} />
          ))}
        </tbody>
      </table>
    </Panel>
  );
}
