const IDS_LISTED = 5;

/** Each sentence once, after the trades that it concerns, unless those are `all` of them. */
export function byNote(
  trades: readonly { id: string; warnings: readonly string[] }[],
  all = trades.length,
): string[] {
  const concerned = new Map<string, string[]>();
  for (const { id, warnings } of trades) {
    for (const warning of warnings) {
      if (!concerned.has(warning)) concerned.set(warning, []);
      concerned.get(warning)?.push(id);
    }
  }
  return [...concerned].map(([warning, ids]) => {
    const more = ids.length > IDS_LISTED ? ` and ${ids.length - IDS_LISTED} more` : '';
    return ids.length === all ? warning : `${ids.slice(0, IDS_LISTED).join(', ')}${more}: ${warning}`;
  });
}

/** Sentences that name the trades left out of some sum, each reason once. */
export const leftOutOf = (sum: string, trades: readonly { id: string; reason: string }[] = []): string[] =>
  byNote(
    trades.map(({ id, reason }) => ({ id, warnings: [`Left out of ${sum}. ${reason}`] })),
    Infinity,
  );
