import { Button, Loader, Menu } from '@mantine/core';
import { IconChevronDown, IconCommand, IconSettings, IconSunMoon } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { SCREENS } from '#electron/desk/bridge.ts';
import { useCalibrationRun } from '../calibration/run.ts';
import { keysLabel } from '../shared/commands.ts';
import { Picker, SyntheticTag, Tools } from '../shared/controls.tsx';
import { openFiles } from '../shared/files.ts';
import { percent } from '../shared/format.ts';
import { navigate, useScreen } from '../shared/navigation.ts';
import { useDesk } from '../shared/queries.ts';
import {
  marketLabel,
  newestFirst,
  selectMarket,
  selectModel,
  useMarket,
  useMarkets,
  useModel,
  useModels,
} from '../shared/selection.ts';
import { openSettings, perform } from './actions.ts';
import { screens } from './screens.ts';

function Navigation(): ReactElement {
  const current = useScreen();
  return (
    <nav aria-label="Screens">
      {SCREENS.map((name, index) => (
        <button
          key={name}
          type="button"
          title={keysLabel(`mod+${index + 1}`)}
          aria-current={name === current ? 'page' : undefined}
          onClick={() => navigate(name)}
        >
          {screens[name].label}
        </button>
      ))}
    </nav>
  );
}

function Running(): ReactElement | undefined {
  const fraction = useCalibrationRun(({ running }) => running?.progress.fraction);
  if (fraction === undefined) return undefined;
  return (
    <button type="button" className="link" onClick={() => navigate('calibration')}>
      <Loader size={10} mr={5} />
      Calibrating {percent(fraction, 0)}
    </button>
  );
}

function Pickers(): ReactElement {
  const { data: markets = [] } = useMarkets();
  const [market, model, models] = [useMarket(), useModel(), useModels()];
  return (
    <>
      {market?.synthetic && <SyntheticTag />}
      <Picker
        name="Market"
        width={260}
        options={
          market
            ? newestFirst(markets).map((one) => ({ value: one.id, label: marketLabel(one) }))
            : [{ value: '', label: 'None' }]
        }
        value={market?.id ?? ''}
        onChange={selectMarket}
      />
      <Picker
        name="Model"
        width={250}
        options={[
          { value: '', label: 'None: the smiles alone' },
          ...models.map(({ id, name }) => ({ value: id, label: name })),
        ]}
        value={model?.id ?? ''}
        onChange={(id) => selectModel(id || null)}
      />
    </>
  );
}

function OpenMenu(): ReactElement {
  const { data: recent = [] } = useDesk('recent.list', undefined, { topics: ['recent'] });
  return (
    <Button.Group>
      <Button variant="default" title={keysLabel('mod+O')} onClick={openFiles}>
        Open…
      </Button>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button variant="default" px={4} aria-label="Recent files">
            <IconChevronDown size={14} />
          </Button>
        </Menu.Target>
        <Menu.Dropdown maw={420}>
          {recent.length === 0 && <Menu.Item disabled>No recent files</Menu.Item>}
          {recent.map(({ id, name, path }) => (
            <Menu.Item key={id} title={path} onClick={() => perform({ command: 'open-recent', id })}>
              {name}
            </Menu.Item>
          ))}
          <Menu.Divider />
          <Menu.Item onClick={() => perform({ command: 'import-workspace' })}>Import a workspace…</Menu.Item>
          <Menu.Item onClick={() => perform({ command: 'export-workspace' })}>
            Export the workspace…
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Button.Group>
  );
}

const TOOLS = [
  { label: 'Commands', keys: 'mod+K', Icon: IconCommand, run: () => perform({ command: 'palette' }) },
  {
    label: 'Switch theme',
    keys: 'mod+shift+L',
    Icon: IconSunMoon,
    run: () => perform({ command: 'toggle-theme' }),
  },
  { label: 'Settings', keys: 'mod+,', Icon: IconSettings, run: openSettings },
];

/** Always shows which market and which model the numbers come from. */
export function TopBar(): ReactElement {
  return (
    <header className="top-bar">
      <h1>voldesk</h1>
      <Navigation />
      <Running />
      <Pickers />
      <OpenMenu />
      <Tools tools={TOOLS} />
    </header>
  );
}
