import { create } from 'zustand';
import type { Progress } from '#core/run.ts';
import type { CallOptions } from '#electron/desk/protocol.ts';
import { useScreen } from '../shared/navigation.ts';
import { messageOf, notifyFailure } from '../shared/notices.ts';

/** The error at so many seconds from the start. */
export interface Reading {
  seconds: number;
  stage: string;
  error: number;
}

interface CalibrationRun {
  running?: { progress: Progress; cancel: () => void };
  /** Of the run under way, or of the last. */
  trace: Reading[];
  failure?: string;
}

/** Lives outside the screen, so that a run goes on while the user works elsewhere. */
export const useCalibrationRun = create<CalibrationRun>(() => ({ trace: [] }));

/** Each redraw of the chart takes time from the calibration. */
const REDRAW_MILLISECONDS = 200;

/** Follows one run at a time. `onDone` is not called for a run that was cancelled or failed. */
export function follow<Result>(
  work: (options: CallOptions) => Promise<Result>,
  onDone: (result: Result) => void,
): void {
  if (useCalibrationRun.getState().running) return;
  const controller = new AbortController();
  const started = performance.now();
  const trace: Reading[] = [];
  let progress: Progress = { stage: 'Starting', fraction: 0 };
  const end = (failure?: string): void => {
    clearInterval(timer);
    useCalibrationRun.setState({ running: undefined, trace: [...trace], failure });
  };
  const cancel = (): void => {
    controller.abort();
    end();
  };
  const show = (): void => {
    if (useCalibrationRun.getState().running?.progress === progress) return;
    useCalibrationRun.setState({ running: { progress, cancel }, trace: [...trace], failure: undefined });
  };
  const onProgress = (update: Progress): void => {
    progress = update;
    const { stage, error } = update;
    if (error !== undefined) trace.push({ seconds: (performance.now() - started) / 1000, stage, error });
  };
  const timer = setInterval(show, REDRAW_MILLISECONDS);
  show();
  work({ signal: controller.signal, onProgress }).then(
    (result) => {
      if (controller.signal.aborted) return;
      end();
      onDone(result);
    },
    (error: unknown) => {
      if (controller.signal.aborted) return;
      end(messageOf(error));
      if (useScreen.getState() !== 'calibration') notifyFailure(error, 'The calibration failed');
    },
  );
}
