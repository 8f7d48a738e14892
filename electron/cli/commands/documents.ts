import path from 'node:path';
import type { Command } from 'commander';
import { Refusal } from '#core/refusal.ts';
import type { DocumentKind } from '#electron/desk/jobs/documents.ts';
import { workspaceFolder } from '#electron/desk/locations.ts';
import { makeFolder, saveFile } from '#electron/desk/workspace/disk.ts';
import { readInput } from '../files.ts';
import { addWorkspaceFlag, type WorkspaceFlags } from '../flags.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import { addPricingFlags, pricingOptionsOf, type PricingFlags } from '../pricing-flags.ts';
import { readOptionsOf } from '../read-flags.ts';
import type { Register, Session } from '../session.ts';

interface Flags extends MarketFlags, PricingFlags, WorkspaceFlags {
  out: string;
  id?: string;
  firm?: string;
}

type Written = { id: string; file: string; warnings: string[] } | { id: string; error: string };

async function firmInSettings(flags: WorkspaceFlags): Promise<string> {
  const { readSettings } = await import('#electron/desk/settings.ts');
  const { Workspace } = await import('#electron/desk/workspace/workspace.ts');
  return (await readSettings(new Workspace(workspaceFolder(flags.workspace)))).firmName;
}

/** Two ids can come to one name, also on a disk that ignores case. */
function freeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free.toLowerCase()); count++) free = name.replace(/\.pdf$/, `-${count}.pdf`);
  taken.add(free.toLowerCase());
  return free;
}

async function writeDocuments(
  kind: DocumentKind,
  file: string,
  flags: Flags,
  session: Session,
): Promise<Written[]> {
  const tradeFile = await readInput(file);
  const list = await session.jobs.files.trades({ file: tradeFile, options: readOptionsOf(flags) });
  for (const warning of list.warnings) session.warn(warning);
  const entries = list.entries.filter(({ id }) => flags.id === undefined || id === flags.id);
  if (entries.length === 0) {
    const missing = flags.id === undefined ? 'no trade' : `no trade with the id ${flags.id}`;
    throw new Refusal(`${file} has ${missing}. See what it holds with voldesk import.`);
  }
  const toFile = flags.out.toLowerCase().endsWith('.pdf');
  if (toFile && entries.length > 1) {
    throw new Refusal(
      `${file} holds ${entries.length} trades, and each makes a PDF. Choose one with --id, or give --out a folder.`,
    );
  }
  const common = {
    kind,
    data: await loadMarket(session, flags),
    options: await pricingOptionsOf(flags),
    firm: flags.firm ?? (await firmInSettings(flags)),
    files: [tradeFile, ...(flags.model ? [await readInput(flags.model)] : [])],
  };

  const taken = new Set<string>();
  const written: Written[] = [];
  for (const entry of entries) {
    try {
      if ('error' in entry) throw new Refusal(entry.error);
      const document = await session.jobs.documents.write({ ...common, trade: entry.trade });
      const { name, bytes } = document;
      const warnings = [...document.warnings, ...document.priceWarnings];
      const target = toFile ? flags.out : path.join(flags.out, freeName(name, taken));
      await makeFolder(path.dirname(target));
      await saveFile(target, bytes);
      for (const warning of warnings) session.warn(`${entry.id}: ${warning}`);
      written.push({ id: entry.id, file: target, warnings });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      session.refuse(`${file}, trade ${entry.id}: ${error.message}`);
      written.push({ id: entry.id, error: error.message });
    }
  }
  return written;
}

const documentCommand =
  (kind: DocumentKind, description: string): Register =>
  (program, session) => {
    const command: Command = program
      .command(kind)
      .description(description)
      .argument('<trades>', 'a file of trades: JSON, CSV, a workbook or FpML')
      .requiredOption('--out <path>', 'a .pdf file for one trade, or a folder for a PDF of each')
      .option('--id <id>', 'only the trade with this id')
      .option('--firm <name>', "the firm's name (default: the one in the desk's settings)");
    addWorkspaceFlag(addPricingFlags(addMarketFlags(command))).action(async (file: string, flags: Flags) => {
      const documents = await writeDocuments(kind, file, flags, session);
      const lines = documents.flatMap((one) => ('file' in one ? `Wrote ${one.file}` : []));
      session.print({ documents }, () => lines.join('\n') || 'Wrote nothing.');
    });
  };

export const documentsCommands: Register[] = [
  documentCommand('term-sheet', 'write indicative term sheets as PDF'),
  documentCommand('report', 'write valuation reports as PDF'),
];
