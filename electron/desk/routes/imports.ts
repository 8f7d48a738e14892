import * as z from 'zod';
import { exportedTable, exportFormat } from '#core/formats/export.ts';
import { hasHeadings, mapping, type Mapping } from '#core/formats/mapping.ts';
import { readOptions } from '#core/formats/options.ts';
import type { MarketData } from '#core/market/data.ts';
import { isoDate } from '#core/time/date.ts';
import { mappings } from '../collections/mappings.ts';
import { markets } from '../collections/markets.ts';
import { type NamedBytes, namedBytes } from '../files.ts';
import { route } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MAPPINGS_ID = 'columns';
const MAPPINGS_KEPT = 200;

const inputFile = namedBytes.extend({ options: readOptions.optional() });
const inputFiles = z.array(inputFile).min(1).max(1000);

async function replaceMapping(
  workspace: Workspace,
  headings: string[],
  replacement: Mapping[],
): Promise<void> {
  const change = (kept: Mapping[]): Mapping[] =>
    [...replacement, ...kept.filter((old) => !hasHeadings(old, headings))].slice(0, MAPPINGS_KEPT);
  await workspace.of(mappings).update(MAPPINGS_ID, change, { initial: [] });
}

/** `SPX 2025-03-03`, with a number after it where that name is taken. */
function freeName({ underlying, chains, date }: MarketData, taken: ReadonlySet<string>): string {
  const isOnlyOthers = chains.length > 0 && chains.every((chain) => chain.underlying !== underlying);
  const stem = `${(isOnlyOthers ? chains[0].underlying : underlying).slice(0, 100)} ${date}`;
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem} (${number})`;
  return name;
}

export const importRoutes = {
  /** How a file would be read, sheet by sheet. It saves nothing. */
  preview: route(z.object({ file: inputFile }), async ({ file }, { workspace, jobs }) =>
    jobs.imports.preview({ file, mappings: (await workspace.of(mappings).find(MAPPINGS_ID)) ?? [] }),
  ),

  /** The markets that files can be added to, with the underlyings whose chains they hold. */
  targets: route(z.void(), async (_, { workspace }) =>
    workspace.of(markets).summaries(({ id, value: { name, data } }) => ({
      id,
      name,
      date: data.date,
      synthetic: data.synthetic,
      chains: data.chains.map(({ underlying }) => underlying),
    })),
  ),

  /** Saves the files as a new market, or as one for each of their days. Returns the ids, oldest first. */
  create: route(
    z.object({ files: inputFiles, date: isoDate.optional(), everyDay: z.boolean().optional() }),
    async (input, { workspace, jobs }) => {
      const snapshots = await jobs.imports.snapshots(input);
      const store = workspace.of(markets);
      const taken = new Set(await store.summaries(({ value }) => value.name));
      const ids: string[] = [];
      for (const data of snapshots) ids.push(await store.add({ name: freeName(data, taken), data }));
      return ids;
    },
  ),

  /** Adds the files to a market. If any is refused, the market stays as it was. */
  extend: route(
    z.object({ id: z.string(), files: inputFiles }),
    async ({ id, files }, { workspace, jobs }) => {
      await workspace.of(markets).update(id, async (market) => {
        const [data] = await jobs.imports.snapshots({ files, base: market.data });
        return { ...market, data };
      });
    },
  ),

  remember: route(mapping, (input, { workspace }) => replaceMapping(workspace, input.headings, [input])),

  forget: route(mapping.pick({ headings: true }), ({ headings }, { workspace }) =>
    replaceMapping(workspace, headings, []),
  ),

  exportTable: route(
    exportedTable.extend({ format: exportFormat }),
    async ({ format, ...table }, { jobs }): Promise<NamedBytes> => ({
      name: `${table.name.replace(/[^\p{L}\d ._()-]/gu, '-')}.${format}`,
      bytes: await jobs.imports.writeTable({ table, format }),
    }),
  ),
};
