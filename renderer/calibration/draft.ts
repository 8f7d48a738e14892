import { jumpKindOf, varianceLocks } from '#core/calibration/parameters.ts';
import { calibrationSettings, type CalibrationSettings, type Selection } from '#core/calibration/settings.ts';
import { parameterValuesOf } from '#core/calibration/values.ts';
import { rememberedStore } from '../shared/memory.ts';
import { useDesk, type Answer, type OutputOf } from '../shared/queries.ts';
import { useSessions } from '../shared/selection.ts';
import { SESSIONS, type Session } from './state.ts';

export const DEFAULTS = calibrationSettings.parse({ model: 'cont-kokholm' });

/** The settings of the next run, as they are being typed. */
interface Draft {
  settings: CalibrationSettings;
  /** The session whose parameters start the search. */
  startId: string | null;
  /** The market whose expiries were picked one by one. */
  pickedIn: string | null;
}

export const useDraft = rememberedStore<Draft>('calibration.draft', {
  settings: DEFAULTS,
  startId: null,
  pickedIn: null,
});
if (!calibrationSettings.safeParse(useDraft.getState().settings).success)
  useDraft.setState({ settings: DEFAULTS });

const familyOf = (settings: CalibrationSettings): string =>
  settings.model === 'heston' ? 'heston' : jumpKindOf(settings);

/** Bounds and locks belong to one set of parameters, and go when it does. */
export function changeSettings(change: Partial<CalibrationSettings>): void {
  const before = useDraft.getState().settings;
  const after = { ...before, ...change };
  const cleared = familyOf(before) === familyOf(after) ? {} : { bounds: {}, locks: {} };
  useDraft.setState({ settings: { ...after, ...cleared } });
}

export const resetSettings = (): void =>
  useDraft.setState(({ settings }) => ({ settings: { ...DEFAULTS, model: settings.model }, startId: null }));

/** Takes over a session's settings, and starts from its result. */
export const continueFrom = (session: Session): void =>
  useDraft.setState({
    settings: { ...session.settings, start: {} },
    startId: session.id,
    pickedIn: session.marketId ?? null,
  });

export interface Plan {
  settings: CalibrationSettings;
  startId: string | null;
  /** The quotes that these settings take, or why they cannot run. */
  preview: Answer<OutputOf<'sessions.preview'>>;
  /** True while parameters that only VIX options can fit are free, and there are no such options. */
  lacksLocks: boolean;
  ready: boolean;
}

/** The draft as it would run in one market. */
export function usePlan(marketId: string): Plan {
  const draft = useDraft();
  const startId = useSessions().data?.find(({ id }) => id === draft.startId)?.id ?? null;
  const earlier = useDesk('sessions.get', startId ? { id: startId } : null, SESSIONS);
  const here = (selection: Selection): Selection =>
    Array.isArray(selection.expiries) && draft.pickedIn !== marketId
      ? { ...selection, expiries: 'monthly' }
      : selection;
  const isHeston = draft.settings.model === 'heston';
  const settings: CalibrationSettings = {
    ...draft.settings,
    ...(isHeston && { jumps: undefined, freeCurve: false }),
    index: here(draft.settings.index),
    vix: here(draft.settings.vix),
    // Heston's ρ is no start for Cont–Kokholm's, nor the other way round.
    start:
      earlier.data && isHeston === (earlier.data.settings.model === 'heston')
        ? parameterValuesOf(earlier.data.file)
        : {},
  };
  const preview = useDesk('sessions.preview', { marketId, settings }, { topics: ['markets'] });
  const lacksLocks =
    preview.data?.vix.length === 0 &&
    Object.keys(varianceLocks(settings)).some((name) => !(name in settings.locks));
  return {
    settings,
    startId,
    preview,
    lacksLocks,
    ready: !preview.error && !lacksLocks && (startId === null || earlier.data !== undefined),
  };
}
