import { workspaceFolder } from '#electron/desk/locations.ts';
import { clientOf } from '#electron/desk/protocol.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { saveFile } from '#electron/desk/workspace/disk.ts';
import { readInput } from '../files.ts';
import { addWorkspaceFlag, type WorkspaceFlags } from '../flags.ts';
import type { Register, Session } from '../session.ts';

async function deskOver(flags: WorkspaceFlags, session: Session): Promise<Desk> {
  const { answerRequests } = await import('#electron/desk/service.ts');
  const { Workspace } = await import('#electron/desk/workspace/workspace.ts');
  return clientOf(answerRequests(new Workspace(workspaceFolder(flags.workspace)), session.run));
}

export const workspaceCommand: Register = (program, session) => {
  const group = program.command('workspace').description('move a workspace as one file');
  addWorkspaceFlag(group.command('export'))
    .description('write the markets, trades and sessions to one file')
    .argument('<file>')
    .action(async (file: string, flags: WorkspaceFlags) => {
      const desk = await deskOver(flags, session);
      const { bytes, documents } = await desk.workspace.export();
      await saveFile(file, bytes);
      for (const { message } of await desk.workspace.problems()) session.refuse(`Left out: ${message}`);
      const { folder } = await desk.workspace.about();
      session.print({ file, documents }, () => `Wrote ${documents} documents from ${folder} to ${file}.`);
    });
  addWorkspaceFlag(group.command('import'))
    .description('add the documents of an exported file')
    .argument('<file>')
    .option('--replace', 'overwrite documents that are there with other contents')
    .action(async (file: string, flags: WorkspaceFlags & { replace?: boolean }) => {
      const desk = await deskOver(flags, session);
      const summary = await desk.workspace.import({ file: await readInput(file), replace: flags.replace });
      for (const conflict of summary.conflicts) session.warn(`${conflict} --replace overwrites it.`);
      session.print(
        summary,
        () => `Added ${summary.added} documents; ${summary.unchanged} were there already.`,
      );
    });
};
