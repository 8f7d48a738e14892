import path from 'node:path';

/** The real market that is timed where its files are at hand. */
export const PAIR_FILES = ['spx.csv', 'vix.csv'].map((name) =>
  path.resolve('../shared/data/pairs/2023-02-15', name),
);

/** A whole day's download in prices, whose rate comes from parity, and so may move with an edit. */
export const WHOLE_CHAIN = path.resolve('../shared/data/chains/cboe-spx-2020-03-20.dat');
