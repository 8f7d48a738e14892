import { app, protocol, session } from 'electron';
import { builtFile } from '#electron/desk/locations.ts';
import { pageFile } from '#electron/desk/page-files.ts';

const SCHEME = 'voldesk';
/** A scheme of our own gives the page an origin with no reach into the file system, as file: would have. */
export const PAGE_URL = `${SCHEME}://desk/`;

/** Must run before the application is ready. */
export function confineWindows(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event, url) => {
      if (url !== contents.getURL()) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** Serves the page's own files and lets nothing else load. */
export function confineSession(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL)
      ? await pageFile(builtFile('renderer'), new URL(url).pathname)
      : undefined;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  const isLocal = (url: string): boolean =>
    [PAGE_URL, 'data:', 'blob:', 'devtools:'].some((start) => url.startsWith(start));
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !isLocal(url) }));
  // Copying to a spreadsheet is the one permission that the desk needs.
  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_, permission, decide) => decide(allowed(permission)));
  defaultSession.setPermissionCheckHandler((_, permission) => allowed(permission));
  // The spelling checker would download a dictionary.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}
