import { builtFile, workspaceFolder } from '#electron/desk/locations.ts';
import { addWorkspaceFlag, wholeNumber, type WorkspaceFlags } from '../flags.ts';
import type { Register } from '../session.ts';

const untilStopped = (): Promise<unknown> =>
  new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));

export const serveCommand: Register = (program, session) => {
  addWorkspaceFlag(program.command('serve'))
    .description('the same desk in a browser, on loopback')
    .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, 65_535))
    .action(async (flags: WorkspaceFlags & { port?: number }) => {
      const { openDesk } = await import('#electron/desk/open.ts');
      const { serve } = await import('../serve/server.ts');
      const desk = openDesk(workspaceFolder(flags.workspace), session.flags.threads);
      try {
        const server = await serve(desk, builtFile('renderer'), flags.port ?? 0);
        const stopped = untilStopped();
        const [url, workspace] = [server.url, desk.workspace.folder];
        session.print(
          { url, workspace },
          () => `The desk is at ${url}\nIts workspace is ${workspace}\nCtrl-C stops it.`,
        );
        await stopped;
        server.close();
      } finally {
        await desk.close();
      }
    });
};
