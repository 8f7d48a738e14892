import { Argument, type Command } from 'commander';
import { sessionName } from '#core/calibration/session.ts';
import { CALIBRATED_MODELS, type CalibratedModel } from '#core/calibration/settings.ts';
import { workspaceFolder } from '#electron/desk/locations.ts';
import { saveSession } from '#electron/desk/routes/sessions.ts';
import { saveFile } from '#electron/desk/workspace/disk.ts';
import { Workspace } from '#electron/desk/workspace/workspace.ts';
import { addCalibrationFlags, settingsOf, type CalibrationFlags } from '../calibration-flags.ts';
import { sessionText } from '../calibration-text.ts';
import { readInput } from '../files.ts';
import { addWorkspaceFlag, type WorkspaceFlags } from '../flags.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import type { Register } from '../session.ts';

type Flags = MarketFlags &
  CalibrationFlags &
  WorkspaceFlags & { out: string; session?: string; name?: string; save?: boolean };

function checkUsage(model: CalibratedModel, flags: Flags, command: Command): void {
  const given = {
    '--jumps': flags.jumps,
    '--free-curve': flags.freeCurve,
    '--lock-variance': flags.lockVariance,
  };
  const foreign = Object.entries(given).find(([, value]) => value !== undefined);
  if (model === 'heston' && foreign)
    command.error(`error: ${foreign[0]} is for cont-kokholm and joint, not heston.`);
  if (!sessionName.optional().safeParse(flags.name).success)
    command.error('error: --name takes 1 to 200 characters.');
}

const calibrateCommand: Register = (program, session) => {
  const command = program
    .command('calibrate')
    .description('fit a model to index and VIX options')
    .addArgument(new Argument('<model>').choices(CALIBRATED_MODELS));
  addMarketFlags(command).requiredOption('--out <file>', 'the model file to write');
  addCalibrationFlags(command)
    .option(
      '--session <file>',
      'also write the whole session, with its market, to rerun or to open in the window',
    )
    .option('--name <name>', 'the name of the session')
    .option('--save', 'also keep the session in the workspace, for the window');
  addWorkspaceFlag(command).action(async (model: CalibratedModel, flags: Flags) => {
    checkUsage(model, flags, command);
    const { jobs } = session;
    const start =
      flags.start === undefined
        ? undefined
        : await jobs.sessions.readModel({ file: await readInput(flags.start) });
    const settings = settingsOf(model, flags, start);
    const data = await loadMarket(session, flags);
    const result = await jobs.sessions.calibrate({ data, settings, name: flags.name });
    await saveFile(flags.out, await jobs.sessions.write({ data, session: result }));
    if (flags.session !== undefined)
      await saveFile(flags.session, await jobs.sessions.write({ data, session: result, whole: true }));
    if (flags.save) {
      const workspace = new Workspace(workspaceFolder(flags.workspace));
      await saveSession({ workspace, jobs, signal: new AbortController().signal }, result, data);
    }
    for (const warning of result.report.warnings) session.warn(warning);
    session.print(result, () => `${sessionText(result)}\n\nWrote ${flags.out}.`);
  });
};

const rerunCommand: Register = (program, session) => {
  program
    .command('rerun')
    .description('repeat the calibration in a session file, and compare every digit')
    .argument('<file>')
    .action(async (file: string) => {
      const saved = await session.jobs.sessions.read({ file: await readInput(file) });
      const outcome = await session.jobs.sessions.rerun({ session: saved.session, data: saved.market });
      const { same, savedBy, rerunBy } = outcome;
      const cause =
        savedBy === rerunBy
          ? 'It was edited, or written on another JavaScript runtime'
          : `It was written by voldesk ${savedBy}, and this is ${rerunBy}`;
      if (!same)
        session.refuse(`${file} does not rerun to the same digits. ${cause}. Calibrate again to renew it.`);
      session.print(outcome, () => `${saved.session.name}: ${same ? 'the same digits' : 'other digits'}.`);
    });
};

export const calibrateCommands: Register[] = [calibrateCommand, rerunCommand];
