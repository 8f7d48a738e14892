import type { MarketFit } from '#core/calibration/report.ts';
import type { CalibratedModel, Weighting } from '#core/calibration/settings.ts';
import type { OutputOf } from '../shared/queries.ts';
import { rememberedStore } from '../shared/memory.ts';

export type Session = OutputOf<'sessions.get'>;

export const MODELS: Record<CalibratedModel, string> = {
  heston: 'Heston',
  'cont-kokholm': 'Cont–Kokholm',
  joint: 'Joint',
};

export const TABS = {
  smiles: 'Smiles',
  residuals: 'Residuals',
  joint: 'Reweighting',
  curves: 'Curves',
  parameters: 'Parameters',
  diagnostics: 'Diagnostics',
  compare: 'Comparison',
};
export type Tab = keyof typeof TABS;

interface CalibrationView {
  /** Whether the settings of the next run are on show, in place of a session. */
  editing: boolean;
  /** Null is the newest session. */
  sessionId: string | null;
  comparedId: string | null;
  tab: Tab;
}

export const useCalibrationView = rememberedStore<CalibrationView>('calibration', {
  editing: false,
  sessionId: null,
  comparedId: null,
  tab: 'smiles',
});
export const changeView = (change: Partial<CalibrationView>): void => useCalibrationView.setState(change);
export const showSession = (sessionId: string): void => changeView({ sessionId, editing: false });

export const SESSIONS = { topics: ['sessions'], keep: false };

export interface TabProps {
  session: Session;
  compared?: Session;
}

export type Family = 'index' | 'vix';

/** The markets that a session has quotes of, with their symbols. */
export const familiesOf = ({
  underlying,
  report,
}: Session): { family: Family; symbol: string; fit: MarketFit }[] => [
  { family: 'index', symbol: underlying, fit: report.index },
  ...(report.vix ? [{ family: 'vix', symbol: 'VIX', fit: report.vix } as const] : []),
];

export const WEIGHTS: Record<Weighting | 'own', string> = {
  own: 'The model’s own',
  spread: 'By the bid–ask spread',
  volatility: 'Equal in volatility',
  price: 'Equal in price',
};
