import path from 'node:path';

/** The real market that is timed where its files are at hand. */
export const PAIR_FILES = ['spx.csv', 'vix.csv'].map((name) =>
  path.resolve('../shared/data/pairs/2023-02-15', name),
);
