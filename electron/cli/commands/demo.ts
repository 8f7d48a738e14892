import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { Refusal } from '#core/refusal.ts';
import { makeFolder, saveFile } from '#electron/desk/workspace/disk.ts';
import type { Register } from '../session.ts';

export const demoCommand: Register = (program, session) => {
  program
    .command('demo')
    .description('write a synthetic market and book as files, to try the other commands on')
    .argument('<folder>')
    .action(async (folder: string) => {
      const texts = Object.entries(await session.jobs.demo.files());
      const files = texts.map(([name]) => path.join(folder, name));
      // The user's own spx.csv must never turn into invented prices.
      for (const [index, file] of files.entries()) {
        const present = await readFile(file, 'utf8').catch(() => undefined);
        if (present !== undefined && present !== texts[index][1]) {
          throw new Refusal(
            `${file} is there with other contents, so nothing was written. Name a new folder.`,
          );
        }
      }
      for (const one of new Set(files.map((file) => path.dirname(file)))) await makeFolder(one);
      await Promise.all(files.map((file, index) => saveFile(file, texts[index][1])));
      session.print({ files }, () =>
        ['Wrote synthetic data, none of it ever quoted or traded:', ...files].join('\n  '),
      );
    });
};
