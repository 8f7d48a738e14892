import { useHotkeys } from '@mantine/hooks';
import { Spotlight } from '@mantine/spotlight';
import type { ReactElement } from 'react';
import { SCREENS, type MenuCommand } from '#electron/desk/bridge.ts';
import { host } from '../desk/client.ts';
import { keysLabel, offeredCommands, useCommandRegistry, type Command } from '../shared/commands.ts';
import { useDesk } from '../shared/queries.ts';
import { marketLabel, selectMarket, selectModel, useMarkets, useModels } from '../shared/selection.ts';
import { openSettings, perform } from './actions.ts';
import { screens } from './screens.ts';

const fromMenu = (label: string, menu: MenuCommand, keys?: string): Command => ({
  label,
  keys,
  run: () => perform(menu),
});

/** In the window, the native menu owns the keys of these. */
const MENU_COMMANDS = [
  ...SCREENS.map((screen, index) =>
    fromMenu(`Go to ${screens[screen].label}`, { command: 'screen', screen }, `mod+${index + 1}`),
  ),
  fromMenu('Open files…', { command: 'open' }, 'mod+O'),
  fromMenu('Switch between dark and light', { command: 'toggle-theme' }, 'mod+shift+L'),
  fromMenu('Export the workspace…', { command: 'export-workspace' }),
  fromMenu('Import a workspace…', { command: 'import-workspace' }),
];

const SETTINGS: Command = { label: 'Settings…', keys: 'mod+,', run: openSettings };

function useWorkspaceCommands(): Command[] {
  const { data: markets = [] } = useMarkets();
  const { data: recent = [] } = useDesk('recent.list', undefined, { topics: ['recent'] });
  return [
    ...markets.map((market) => ({
      label: `Use the market ${marketLabel(market)}`,
      run: () => selectMarket(market.id),
    })),
    { label: 'Use no model: the smiles alone', run: () => selectModel(null) },
    ...useModels().map(({ id, name }) => ({ label: `Use the model ${name}`, run: () => selectModel(id) })),
    ...recent.map(({ id, name }) => fromMenu(`Open recent: ${name}`, { command: 'open-recent', id })),
  ];
}

/** Every command on offer, by name or by its keys. */
export function Palette(): ReactElement {
  const ofScreen = offeredCommands(useCommandRegistry());
  const commands = [...ofScreen, ...MENU_COMMANDS, SETTINGS, ...useWorkspaceCommands()];
  const palette = fromMenu('Commands', { command: 'palette' }, 'mod+K');
  const bind = (bound: Command[]): Parameters<typeof useHotkeys>[0] =>
    bound.flatMap(({ keys, run }) => (keys ? [[keys, run]] : []));
  const inDialog = (): boolean => document.querySelector('[role=dialog]') !== null;
  const guarded = [...ofScreen, SETTINGS].map((command) => ({
    ...command,
    run: () => (inDialog() ? undefined : command.run()),
  }));
  // Inside a text field, plain keys and undo belong to the field.
  const whileTyping = ({ keys = '' }: Command): boolean => /^(mod|alt)\+/.test(keys) && !/\+Z$/i.test(keys);
  useHotkeys(
    bind([...guarded.filter(whileTyping), ...(host.hasMenu ? [] : [...MENU_COMMANDS, palette])]),
    [],
  );
  useHotkeys(bind(guarded.filter((command) => !whileTyping(command))));
  return (
    <Spotlight
      shortcut={null}
      scrollable
      scrollAreaProps={{ viewportProps: { tabIndex: 0 } }}
      overlayProps={{ blur: 0 }}
      maxHeight={420}
      nothingFound="No command has those words"
      transitionProps={{ duration: 0 }}
      attributes={{ content: { 'aria-label': 'Commands' } }}
      searchProps={{ placeholder: 'Type a command', 'aria-label': 'Command', size: 'md' }}
      actions={commands.map(({ label, keys, run }, index) => ({
        id: `${index}`,
        label,
        onClick: run,
        rightSection: keys && <span>{keysLabel(keys)}</span>,
      }))}
    />
  );
}
