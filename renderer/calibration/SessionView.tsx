import { Button, Group } from '@mantine/core';
import { IconCopyPlus, IconDownload, IconPackageExport, IconRefresh } from '@tabler/icons-react';
import type { ComponentType, ReactElement } from 'react';
import type { MarketFit } from '#core/calibration/report.ts';
import { desk } from '../desk/client.ts';
import { useCommands } from '../shared/commands.ts';
import { Picker, SyntheticTag, Tools, type Tool } from '../shared/controls.tsx';
import { useDocumentTools } from '../shared/dialogs.tsx';
import { Figure, Figures } from '../shared/Figures.tsx';
import { saveFile } from '../shared/files.ts';
import { duration, fixed, percent, shortDate, whole } from '../shared/format.ts';
import { notify, notifyFailure } from '../shared/notices.ts';
import { useDesk } from '../shared/queries.ts';
import {
  selectMarket,
  selectModel,
  useMarkets,
  useModel,
  useModels,
  type SessionSummary,
} from '../shared/selection.ts';
import { Answered } from '../shared/states.tsx';
import { InTurn } from '../shared/turn.ts';
import { TabBar } from '../shared/TabBar.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { CompareTab } from './CompareTab.tsx';
import { CurvesTab } from './CurvesTab.tsx';
import { DiagnosticsTab } from './DiagnosticsTab.tsx';
import { continueFrom } from './draft.ts';
import { JointTab } from './JointTab.tsx';
import { ParametersTab } from './ParametersTab.tsx';
import { ResidualsTab } from './ResidualsTab.tsx';
import { follow, useCalibrationRun } from './run.ts';
import { SmilesTab } from './SmilesTab.tsx';
import {
  changeView,
  SESSIONS,
  TABS,
  useCalibrationView,
  type Session,
  type Tab,
  type TabProps,
} from './state.ts';

const VIEWS: Record<Tab, ComponentType<TabProps>> = {
  smiles: SmilesTab,
  residuals: ResidualsTab,
  joint: JointTab,
  curves: CurvesTab,
  parameters: ParametersTab,
  diagnostics: DiagnosticsTab,
  compare: CompareTab,
};

function rerun({ id, name }: Session): void {
  follow(
    (options) => desk.sessions.rerun({ id }, options),
    ({ same, savedBy, rerunBy }) =>
      same
        ? notify(`${name} ran again to the same digits.`)
        : notifyFailure(
            `${name} ran again to other digits. It was saved by voldesk ${savedBy}, and this is ${rerunBy}. The saved session is unchanged.`,
          ),
  );
}

function Scores({ symbol, fit: { score } }: { symbol: string; fit: MarketFit }): ReactElement {
  return (
    <>
      <Figure
        label={`${symbol} inside`}
        value={percent(score.inside)}
        unit={`of ${whole(score.quotes)}`}
        hint="Quotes priced between bid and ask"
      />
      <Figure
        label={`${symbol} error`}
        value={fixed(score.rmse)}
        unit="points"
        hint="Root mean square against the mid, in volatility"
      />
    </>
  );
}

function Heading({ session }: { session: Session }): ReactElement {
  const { id, name, date, underlying, report, timings } = session;
  const busy = useCalibrationRun(({ running }) => running !== undefined);
  const [model, usable, markets = []] = [
    useModel(),
    useModels().some((one) => one.id === id),
    useMarkets().data,
  ];
  const home =
    markets.find((one) => one.id === session.marketId) ??
    markets.find((one) => one.date === date && one.underlying === underlying);
  const { tools: documentTools, dialog } = useDocumentTools({
    noun: 'session',
    name,
    consequence: 'Its parameters and its fit leave the workspace. Exported model files are untouched.',
    onRename: (renamed) => desk.sessions.rename({ id, name: renamed }),
    onDelete: () => desk.sessions.remove({ id }),
  });
  const tools: Tool[] = [
    { label: 'Rerun the session', Icon: IconRefresh, disabled: busy, run: () => rerun(session) },
    {
      label: 'New calibration from these settings',
      Icon: IconCopyPlus,
      run: () => {
        continueFrom(session);
        changeView({ editing: true });
      },
    },
    {
      label: 'Export the model file…',
      Icon: IconDownload,
      run: () => saveFile(desk.sessions.export({ id })),
    },
    {
      label: 'Export the whole session…',
      Icon: IconPackageExport,
      run: () => saveFile(desk.sessions.export({ id, whole: true })),
    },
    ...documentTools,
  ];
  const price = {
    label: 'Price with this model',
    disabled: model?.id === id || !home,
    run: (): void => {
      if (!usable && home) selectMarket(home.id);
      selectModel(id);
    },
  };
  useCommands([price, ...tools]);
  return (
    <div className="strip session-head">
      <h2 className="session-name" title={name}>
        {name}
      </h2>
      <Group gap="xs" wrap="nowrap">
        {session.synthetic && <SyntheticTag />}
        <Button
          variant="default"
          disabled={price.disabled}
          title={home ? undefined : 'Its market is no longer in the workspace'}
          onClick={price.run}
        >
          {model?.id === id ? 'In use for pricing' : price.label}
        </Button>
        <Tools tools={tools} />
      </Group>
      <Figures>
        <Figure label="Market" value={`${underlying} ${shortDate(date)}`} />
        <Scores symbol={underlying} fit={report.index} />
        {report.vix && <Scores symbol="VIX" fit={report.vix} />}
        {report.joint && (
          <Figure
            label="Effective sample"
            value={percent(report.joint.effectiveSample, 0)}
            unit={`of ${whole(report.joint.paths)}`}
          />
        )}
        <Figure
          label="Took"
          value={duration(timings.reduce((sum, { milliseconds }) => sum + milliseconds, 0))}
        />
      </Figures>
      {dialog}
    </div>
  );
}

/** One saved session: its scores, what can be done with it, and its fit from every side. */
export function SessionView({
  id,
  sessions,
}: {
  id: string;
  sessions: readonly SessionSummary[];
}): ReactElement {
  const view = useCalibrationView();
  const answer = useDesk('sessions.get', { id }, { ...SESSIONS, keep: true });
  const others = sessions.filter((one) => one.id !== id);
  const comparedId = others.find((one) => one.id === view.comparedId)?.id;
  const compared = useDesk('sessions.get', comparedId ? { id: comparedId } : null, SESSIONS).data;
  return (
    <Answered query={answer} loading="Opening the session">
      {(session) => {
        const { joint: _joint, ...common } = TABS;
        const tabs = session.report.joint ? TABS : common;
        const tab = view.tab in tabs ? view.tab : 'smiles';
        const View = VIEWS[tab];
        return (
          <>
            <Heading session={session} />
            {/* The fit’s own warnings come last in the report, and matter most here. */}
            <Warnings warnings={session.report.warnings.toReversed()} shown={2} />
            <TabBar<Tab>
              name="Session"
              tabs={tabs}
              value={tab}
              onChange={(chosen) => changeView({ tab: chosen })}
            >
              {others.length > 0 && (
                <Picker
                  name="Compare with"
                  width={320}
                  options={[
                    { value: '', label: 'None' },
                    ...others.map((one) => ({ value: one.id, label: one.name })),
                  ]}
                  value={comparedId ?? ''}
                  onChange={(chosen) => changeView({ comparedId: chosen || null })}
                />
              )}
            </TabBar>
            <InTurn>
              <View key={compared?.id} session={session} compared={compared} />
            </InTurn>
          </>
        );
      }}
    </Answered>
  );
}
