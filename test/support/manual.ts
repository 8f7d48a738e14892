import { existsSync, readdirSync, readFileSync } from 'node:fs';

const docs = existsSync('docs') ? readdirSync('docs').filter((name) => name.endsWith('.md')) : [];
export const PAGES = ['README.md', ...docs.map((name) => `docs/${name}`)].filter((page) => existsSync(page));

/** The fenced blocks of a page whose language matches. */
export const blocksOf = (page: string, language: RegExp) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm)]
    .filter(([, named]) => language.test(named))
    .map(([, , code]) => code);
