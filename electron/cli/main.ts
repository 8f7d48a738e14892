import { Command, CommanderError, Option } from 'commander';
import { Refusal } from '#core/refusal.ts';
import { errorCode } from '#electron/desk/faults.ts';
import { VERSION } from '#electron/desk/version.ts';
import { commands } from './command-table.ts';
import { wholeNumber } from './flags.ts';
import { Session } from './session.ts';
import { printable } from './text.ts';

const WRONG_USAGE = 2;

function addCommonFlags(command: Command): void {
  if (command.commands.length > 0) return command.commands.forEach(addCommonFlags);
  const threads = new Option('--threads <n>', 'threads that share the work (default: one a core)');
  command.option('--json', 'print one JSON value and nothing else');
  command.addOption(threads.env('VOLDESK_THREADS').argParser(wholeNumber(1, 256)));
}

function programOf(session: Session): Command {
  const program = new Command('voldesk')
    .description('Prices, fits and calibrates equity volatility products.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError('Add --help to see the usage.')
    .hook('preAction', (_, command) => void (session.flags = command.opts()));
  for (const register of commands) register(program, session);
  addCommonFlags(program);
  return program;
}

function report(session: Session, error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else if (error instanceof Refusal) session.refuse(error.message);
  else
    session.refuse(
      `An internal fault stopped the command (${String(error)}). Please report it with the input.`,
    );
}

async function main(): Promise<void> {
  const session = new Session();
  process.on('uncaughtException', (error) => {
    // A reader such as `head` has seen all that it wants.
    if (errorCode(error) !== 'EPIPE') report(session, error);
    process.exit();
  });
  try {
    await programOf(session).parseAsync();
  } catch (error) {
    report(session, error);
  }
  // The process ends by itself, once a pipe has taken all the output.
  await session.close();
}

void main();
