import { calibrationSession, type CalibrationSession } from '../calibration/session.ts';
import { marketData, type MarketData } from '../market/data.ts';
import { parseModelFile, type ModelFile } from '../models/file.ts';
import { Refusal } from '../refusal.ts';
import { decodeText, parseJson } from './text.ts';

/** Indented to be read and edited, with each list of numbers on one line. */
const laidOut = (value: object): string =>
  JSON.stringify(value, null, 2).replace(/\[\n[-+\d.e,\s]+\]/g, (numbers) => numbers.replace(/\s+/g, ''));

/** The model, and under `calibration` a short record of where it came from and how well it fits. */
export function writeModelFile(
  { file, report, ...about }: CalibrationSession,
  { sources }: MarketData,
): string {
  const { name, date, underlying, synthetic, version, settings } = about;
  const fit = { index: report.index.score, vix: report.vix?.score, warnings: report.warnings };
  return `${laidOut({ ...file, calibration: { name, date, underlying, synthetic, version, sources, settings, ...fit } })}\n`;
}

/** What a session file holds under `session`, beside its model. */
export const sessionRecord = calibrationSession.omit({ file: true }).extend({ market: marketData });

/** Also a model file. The session, with the market's quotes and every residual, takes one last line. */
export function writeSessionFile({ file, ...record }: CalibrationSession, market: MarketData): string {
  const session = JSON.stringify(sessionRecord.parse({ ...record, market }));
  return `${laidOut(file).slice(0, -'\n}'.length)},\n  "session": ${session}\n}\n`;
}

function modelJson(bytes: Uint8Array, source: string): unknown {
  try {
    return parseJson(source, decodeText(source, bytes).text);
  } catch {
    throw new Refusal(`${source} is not JSON. Give a model file, as voldesk calibrate writes it.`);
  }
}

export const readModelFile = (bytes: Uint8Array, source: string): ModelFile =>
  parseModelFile(modelJson(bytes, source), source);

export function readSessionFile(
  bytes: Uint8Array,
  source: string,
): { session: CalibrationSession; market: MarketData } {
  const json = modelJson(bytes, source);
  const file = parseModelFile(json, source);
  const { session } = json as { session?: unknown };
  const parsed = sessionRecord.safeParse(session);
  if (parsed.success) {
    const { market, ...record } = parsed.data;
    return { session: { ...record, file }, market };
  }
  const [{ path, message }] = parsed.error.issues;
  const fault =
    session === undefined
      ? 'not its session'
      : `a damaged session (${['session', ...path].join('.')}: ${message})`;
  throw new Refusal(
    `${source} holds a model but ${fault}. Give a file that voldesk calibrate wrote with --session, or a session exported from the Calibration screen.`,
  );
}
