import { MantineProvider } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { useScreen } from '../shared/navigation.ts';
import { queryClient } from '../shared/queries.ts';
import { useSettings } from '../shared/settings.ts';
import { Boundary } from './Boundary.tsx';
import { Dialogs } from './Dialogs.tsx';
import { Intake } from './Intake.tsx';
import { Palette } from './Palette.tsx';
import { Problems } from './Problems.tsx';
import { screens } from './screens.ts';
import { theme, themeVariables } from './theme.ts';
import { TopBar } from './TopBar.tsx';

function Screen(): ReactElement {
  const name = useScreen();
  const { label, View } = screens[name];
  return (
    <main className="screen" aria-label={label}>
      <Problems />
      <Boundary key={name}>
        <View />
      </Boundary>
    </main>
  );
}

export function App(): ReactElement {
  const chosen = useSettings((settings) => settings.theme);
  const system = useColorScheme('dark', { getInitialValueInEffect: false });
  return (
    <QueryClientProvider client={queryClient}>
      <MantineProvider
        theme={theme}
        cssVariablesResolver={themeVariables}
        forceColorScheme={chosen === 'system' ? system : chosen}
      >
        <div className="desk">
          <TopBar />
          <Screen />
        </div>
        <Intake />
        <Dialogs />
        <Palette />
        <Notifications position="bottom-right" limit={4} />
      </MantineProvider>
    </QueryClientProvider>
  );
}
