import { create } from 'zustand';
import type { Progress } from '#core/run.ts';

export const useCalibrationRun = create<{ running?: { progress: Progress } }>(() => ({}));
