import { Refusal } from '#core/refusal.ts';

// A comma counts only as a separator of thousands, so that 12,5 is never read as 125.
const FIGURE = /^-?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)%?$/;

/** Undefined for an empty field. */
export function readFigure(typed: string, what: string): number | undefined {
  const text = typed.trim();
  if (text === '') return undefined;
  if (!FIGURE.test(text)) throw new Refusal(`${what} must be a number such as 12.5, not "${text}".`);
  return Number(text.replace(/[,%]/g, ''));
}

/** Lines of a date and a level, as two columns of a spreadsheet paste. Undefined for none. */
export function readDated(typed: string, what: string): Record<string, number> | undefined {
  const levels = new Map<string, number>();
  for (const line of typed.split('\n').filter((one) => one.trim() !== '')) {
    const [, date, figure] = /^(\d{4}-\d\d-\d\d)[\s,;]+(\S+)$/.exec(line.trim()) ?? [];
    if (!date)
      throw new Refusal(`${what}: "${line.trim()}" must be a date and a level, such as 2025-06-20 19.5.`);
    if (levels.has(date)) throw new Refusal(`${what}: ${date} is given twice. Keep one.`);
    levels.set(date, readFigure(figure, `${what}: the level of ${date}`)!);
  }
  return levels.size > 0 ? Object.fromEntries(levels) : undefined;
}
