import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import * as z from 'zod';
import { screenState } from '#electron/desk/collections/settings.ts';
import { builtFile } from '#electron/desk/locations.ts';
import { readSettings } from '#electron/desk/settings.ts';
import type { Workspace } from '#electron/desk/workspace/workspace.ts';

const STATE_KEY = 'window';
const place = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() });

/** The remembered place, moved and shrunk to fit a display that is still there. */
function boundsFor(saved: Rectangle | undefined): Rectangle {
  const area = (saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min(saved?.width ?? 1600, area.width);
  const height = Math.min(saved?.height ?? 1000, area.height);
  const within = (wanted: number | undefined, start: number, slack: number): number =>
    start + (wanted === undefined ? Math.floor(slack / 2) : Math.min(Math.max(wanted - start, 0), slack));
  return {
    width,
    height,
    x: within(saved?.x, area.x, area.width - width),
    y: within(saved?.y, area.y, area.height - height),
  };
}

/** Native menus and dialogs take the desk's theme. */
async function followTheme(workspace: Workspace): Promise<void> {
  const settings = await readSettings(workspace).catch(() => undefined);
  if (settings) nativeTheme.themeSource = settings.theme;
}

export async function createWindow(workspace: Workspace): Promise<BrowserWindow> {
  const state = workspace.of(screenState);
  const saved = place.safeParse(await state.find(STATE_KEY)).data;
  await followTheme(workspace);
  workspace.onChange(({ topic }) => topic === 'settings' && void followTheme(workspace));

  const window = new BrowserWindow({
    ...boundsFor(saved),
    minWidth: 1024,
    minHeight: 600,
    title: 'voldesk',
    icon: builtFile('icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#ffffff',
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (saved?.maximised) window.maximize();
  window.on('close', () => {
    // The window is closing, so there is nowhere left to report that its place was not saved.
    state
      .put(STATE_KEY, { ...window.getNormalBounds(), maximised: window.isMaximized() })
      .catch(() => undefined);
  });
  return window;
}
