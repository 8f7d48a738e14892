import type { FitReport, FittedParameter, MarketFit, Score } from '#core/calibration/report.ts';
import type { CalibrationSession } from '#core/calibration/session.ts';
import { jointTables } from './joint-text.ts';
import { fixed, oneLine, table } from './text.ts';

const noteOn = ({ locked, atBound }: FittedParameter): string =>
  locked ? 'locked' : atBound ? `on its ${atBound} bound` : '';

const parameterTable = ({ parameters }: FitReport): string =>
  table(
    parameters.filter(({ end }) => end === undefined),
    [
      { heading: 'Parameter', cell: ({ name }) => name },
      { heading: 'Meaning', cell: ({ label }) => label },
      { heading: 'Value', cell: ({ value }) => value, decimals: 4 },
      { heading: 'Note', cell: noteOn },
    ],
  );

function fitTable(symbol: string, { smiles, score }: MarketFit): string {
  const rows: { expiry: string; score: Score }[] = [...smiles, { expiry: 'All', score }];
  return table(rows, [
    { heading: `${symbol} expiry`, cell: ({ expiry }) => expiry },
    { heading: 'Quotes', cell: (row) => row.score.quotes, decimals: 0 },
    { heading: 'Inside %', cell: (row) => 100 * row.score.inside, decimals: 1 },
    { heading: 'RMSE, vol pts', cell: (row) => row.score.rmse, decimals: 3 },
    { heading: 'Error %', cell: (row) => row.score.error, decimals: 2 },
  ]);
}

function curveTable({ curve, parameters, diagnostics }: FitReport): string {
  const rows = curve.map((row) => ({
    ...row,
    b: parameters.find(({ name, end }) => end === row.end && name.startsWith('b.'))?.value,
    shares: diagnostics?.jumps.find(({ end }) => end === row.end),
  }));
  return table(rows, [
    { heading: 'Forward vol to', cell: ({ end }) => end },
    { heading: 'Strip', cell: ({ stripVol }) => stripVol, decimals: 2 },
    { heading: 'Model swap', cell: ({ modelVol }) => modelVol, decimals: 2 },
    { heading: 'b', cell: ({ b }) => b, decimals: 4 },
    {
      heading: 'Jump share %',
      cell: ({ shares }) => shares && (100 * shares.jumpVariance) / shares.forwardVariance,
      decimals: 1,
    },
    { heading: 'Jump contribution %', cell: ({ shares }) => shares?.jumpContribution, decimals: 1 },
  ]);
}

const futureTable = ({ futures, joint }: CalibrationSession['report']): string =>
  table(futures, [
    { heading: 'VIX future', cell: ({ expiry }) => expiry },
    { heading: 'Market', cell: ({ market }) => market, decimals: 2 },
    { heading: joint ? 'Model before its basis' : 'Model', cell: ({ model }) => model, decimals: 2 },
    { heading: 'Basis', cell: ({ basis }) => basis, decimals: 2 },
  ]);

const correlationTable = ({ correlations }: NonNullable<FitReport['diagnostics']>): string =>
  table(correlations, [
    { heading: 'Correlation of index and VIX', cell: ({ condition }) => condition },
    { heading: 'Model', cell: ({ model }) => model, decimals: 3 },
    { heading: 'History', cell: ({ historical }) => historical, decimals: 3 },
    { heading: 'Days', cell: ({ historicalDays }) => historicalDays, decimals: 0 },
  ]);

export function sessionText({ name, underlying, synthetic, report, timings }: CalibrationSession): string {
  const seconds = timings.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000;
  return [
    oneLine(`${name}${synthetic ? ' (synthetic market)' : ''}, in ${fixed(seconds, 1)} s`),
    parameterTable(report),
    fitTable(underlying, report.index),
    report.vix && fitTable('VIX', report.vix),
    report.curve.length > 0 && curveTable(report),
    report.futures.length > 0 && futureTable(report),
    ...(report.joint ? jointTables(report.joint, underlying) : []),
    report.diagnostics && correlationTable(report.diagnostics),
  ]
    .filter(Boolean)
    .join('\n\n');
}
