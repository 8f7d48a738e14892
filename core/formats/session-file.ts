import { calibrationSession, type CalibrationSession } from '../calibration/session.ts';
import { marketData, type MarketData } from '../market/data.ts';
import { parseModelFile, type ModelFile } from '../models/file.ts';
import { Refusal } from '../refusal.ts';

/** What a model file holds under `session`, when a calibration wrote it. */
export const sessionRecord = calibrationSession.omit({ file: true }).extend({ market: marketData });

/** A model file, with the parameters laid out to be read and edited, and the session on one last line. */
export function writeSessionFile({ file, ...record }: CalibrationSession, market: MarketData): string {
  const session = JSON.stringify(sessionRecord.parse({ ...record, market }));
  return `${JSON.stringify(file, null, 2).slice(0, -'\n}'.length)},\n  "session": ${session}\n}\n`;
}

function parseJson(bytes: Uint8Array, source: string): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Refusal(`${source} is not JSON. Give a model file, as voldesk calibrate writes it.`);
  }
}

export const readModelFile = (bytes: Uint8Array, source: string): ModelFile =>
  parseModelFile(parseJson(bytes, source), source);

export function readSessionFile(
  bytes: Uint8Array,
  source: string,
): { session: CalibrationSession; market: MarketData } {
  const json = parseJson(bytes, source);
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
      ? 'no record of its calibration'
      : `a damaged record of its calibration (${['session', ...path].join('.')}: ${message})`;
  throw new Refusal(
    `${source} holds a model but ${fault}. Give a file that voldesk calibrate or the Calibration screen wrote.`,
  );
}
