import { IconFolderOpen } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { desk, host } from '../desk/client.ts';
import { useCommands } from '../shared/commands.ts';
import { Tools } from '../shared/controls.tsx';
import { percent, shortDate } from '../shared/format.ts';
import { notifyFailure } from '../shared/notices.ts';
import { Panel } from '../shared/Panel.tsx';
import { PickList } from '../shared/PickList.tsx';
import { useModel, type SessionSummary } from '../shared/selection.ts';
import { Empty } from '../shared/states.tsx';
import { showSession } from './state.ts';

async function openSessionFile(): Promise<void> {
  for (const file of await host.pickFiles({ remember: false }))
    showSession((await desk.sessions.import({ file })).id);
}

export function SessionList({
  sessions,
  chosen,
}: {
  sessions: SessionSummary[];
  chosen?: SessionSummary;
}): ReactElement {
  const pricing = useModel();
  const tools = [
    {
      label: 'Open a session file…',
      Icon: IconFolderOpen,
      run: () => void openSessionFile().catch(notifyFailure),
    },
  ];
  useCommands(tools);
  return (
    <Panel
      title="Saved sessions"
      note={sessions.length > 0 && 'With the share inside'}
      actions={<Tools tools={tools} />}
      flush
    >
      {sessions.length === 0 ? (
        <Empty title="No session yet">
          Each calibration is saved here, to reopen, rerun, compare and price with.
        </Empty>
      ) : (
        <PickList
          name="Saved sessions"
          items={sessions}
          chosen={chosen}
          onChoose={({ id }) => showSession(id)}
        >
          {({ id, name, date, underlying, synthetic, index, vix }) => (
            <div className="session-row">
              <span title={name}>{name.replace(` · ${underlying} ${date}`, '')}</span>
              <span className="muted">
                {shortDate(date)}
                {synthetic && ', synthetic'}
                {id === pricing?.id && <span className="good">, in use</span>}
              </span>
              <span className="muted">
                {underlying} {percent(index.inside, 0)}
                {vix && ` · VIX ${percent(vix.inside, 0)}`}
              </span>
            </div>
          )}
        </PickList>
      )}
    </Panel>
  );
}
