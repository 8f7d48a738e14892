import type { Command } from 'commander';
import type { Jobs } from '#electron/desk/job-table.ts';
import { workerScript } from '#electron/desk/locations.ts';
import { Pool } from '#electron/desk/pool/pool.ts';
import { clientOf, type Call } from '#electron/desk/protocol.ts';
import { toJson } from './json.ts';
import { ProgressBar } from './progress-bar.ts';
import { printable } from './text.ts';

/** Adds one command to the program. Its action may throw a Refusal, which ends the command with status 1. */
export type Register = (program: Command, session: Session) => void;

/** What one run of the command offers its action. */
export class Session {
  /** The jobs that the window runs, on the same pool, with a progress bar for long ones. */
  readonly jobs = clientOf<Jobs>((name, input) => this.run(name, input));
  /** The flags that every command takes. */
  flags: { json?: boolean; threads?: number } = {};
  private pool: Pool | undefined;

  /** Prints the value under --json, and otherwise the text for people. */
  print(value: unknown, text: () => string): void {
    process.stdout.write(`${this.flags.json ? toJson(value) : printable(text())}\n`);
  }

  warn(sentence: string): void {
    process.stderr.write(`warning: ${printable(sentence)}\n`);
  }

  /** Reports refused input and sets exit status 1. The command goes on with the rest. */
  refuse(sentence: string): void {
    process.stderr.write(`voldesk: ${printable(sentence)}\n`);
    process.exitCode = 1;
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  readonly run: Call = async (name, input) => {
    this.pool ??= new Pool({ script: workerScript(), threads: this.flags.threads });
    const bar = new ProgressBar();
    try {
      return await this.pool.run(name, input, { onProgress: (update) => bar.show(update) });
    } finally {
      bar.stop();
    }
  };
}
