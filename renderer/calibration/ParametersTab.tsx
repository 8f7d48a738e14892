import { Button } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { parameterSpecs, type ParameterSpec } from '#core/calibration/parameters.ts';
import type { FittedParameter, MarketFit, SmileFit } from '#core/calibration/report.ts';
import type { ParameterValues } from '#core/calibration/settings.ts';
import { fixed, percent, shortDate, significant } from '../shared/format.ts';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { useDesk, type Answer, type OutputOf } from '../shared/queries.ts';
import { Warnings } from '../shared/Warnings.tsx';
import { SmileChart } from './SmileChart.tsx';
import { familiesOf, type TabProps } from './state.ts';

const SLIDER_STEPS = 200;
const UNMOVED: ParameterValues = {};

/** The fitted value sits in the middle, with room to double it or lose it, as far as its bounds allow. */
function reachOf(
  { name, value, lower, upper, locked }: FittedParameter,
  specs: readonly ParameterSpec[],
): [number, number] {
  const usual = locked ? specs.find((spec) => spec.name === name.split('.')[0]) : undefined;
  const [least, most] = [Math.min(lower, usual?.lower ?? lower), Math.max(upper, usual?.upper ?? upper)];
  const reach = Math.max(Math.abs(value), 0.02 * (most - least));
  return [Math.max(least, value - reach), Math.min(most, value + reach)];
}

/** Asks for one position at a time, so that a drag shows every answer in place of cancelling them all. */
function useWhatIf(id: string, values: ParameterValues | null): Answer<OutputOf<'sessions.whatIf'>> {
  const [asked, setAsked] = useState(values);
  const answer = useDesk('sessions.whatIf', asked && { id, values: asked }, { topics: [] });
  const waiting = asked !== null && !answer.error && (answer.stale || !answer.data);
  if (asked !== values && (!waiting || values === null)) setAsked(values);
  return answer;
}

interface SliderProps {
  parameter: FittedParameter;
  reach: [number, number];
  moved: number | undefined;
  onMove: (value: number) => void;
}

function Slider({ parameter, reach: [min, max], moved, onMove }: SliderProps): ReactElement {
  const { symbol, label, end, value, locked, atBound } = parameter;
  const name = end ? `${label} to ${shortDate(end)}` : label;
  const remark = locked ? 'locked' : atBound && `on its ${atBound} bound`;
  return (
    <label className="slider" title={name}>
      <span>
        <i className="symbol">{symbol}</i> {end ? `to ${shortDate(end)}` : label}{' '}
        {remark && <small className="warn">{remark}</small>}
      </span>
      <b className={moved === undefined ? undefined : 'warn'}>{significant(moved ?? value)}</b>
      <input
        type="range"
        aria-label={name}
        min={min}
        max={max}
        step={(max - min) / SLIDER_STEPS}
        value={moved ?? value}
        onChange={({ target }) => onMove(Math.min(max, Math.max(min, target.valueAsNumber)))}
      />
    </label>
  );
}

/** The first, a middle and the last expiry. */
const sample = ({ smiles }: MarketFit): SmileFit[] => [
  ...new Set([smiles[0], smiles[Math.floor((smiles.length - 1) / 2)], smiles[smiles.length - 1]]),
];

/** The fitted parameters as sliders that move the smiles. Nothing here changes the session. */
export function ParametersTab({ session }: TabProps): ReactElement {
  const { parameters, joint } = session.report;
  const [values, setValues] = useState<ParameterValues>({});
  const moved = Object.keys(values).length > 0;
  const answer = useWhatIf(session.id, moved ? values : null);
  // The sliders price on a small sample, so the fit that they are set against does too.
  const base = useWhatIf(session.id, moved ? UNMOVED : null).data;
  const reset = (
    <Button variant="default" disabled={!moved} onClick={() => setValues({})}>
      Back to the fit
    </Button>
  );
  return (
    <Tiles columns="300px 1fr">
      <Panel title={joint ? 'Parameters of the prior' : 'Parameters'} actions={reset}>
        {parameters.map((parameter) => (
          <Slider
            key={parameter.name}
            parameter={parameter}
            reach={reachOf(parameter, parameterSpecs(session.settings))}
            moved={values[parameter.name]}
            onMove={(value) => setValues({ ...values, [parameter.name]: value })}
          />
        ))}
      </Panel>
      <div className="stack">
        {answer.error && <Warnings warnings={[answer.error.message]} />}
        {familiesOf(session).map(({ family, symbol, fit }) => {
          const fitted = base?.[family] ?? joint?.before[family] ?? fit;
          const shown = answer.data?.[family] ?? fitted;
          const scoreOf = ({ score }: MarketFit): string =>
            `${percent(score.inside)} inside, error ${fixed(score.rmse)} points`;
          return (
            <Panel
              key={family}
              title={joint ? `${symbol} before reweighting` : symbol}
              note={
                shown === fitted
                  ? scoreOf(fitted)
                  : `${scoreOf(shown)}. As fitted (dashed), on the same quick sample: ${scoreOf(fitted)}`
              }
              style={{ flex: 1 }}
            >
              <div className="small-charts" data-single>
                {sample(shown).map((smile) => (
                  <SmileChart
                    key={smile.expiry}
                    symbol={symbol}
                    smile={smile}
                    rivals={shown === fitted ? [] : [{ name: 'As fitted', colour: 'amber', fit: fitted }]}
                  />
                ))}
              </div>
            </Panel>
          );
        })}
      </div>
    </Tiles>
  );
}
