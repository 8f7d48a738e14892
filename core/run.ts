/** A pure step that any thread can run. Its input and output survive a structured clone. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input): Output;
}

export interface Progress {
  readonly stage: string;
  /** From 0 to 1, over the whole job. */
  readonly fraction: number;
  /** A calibration's current error, in volatility points. */
  readonly error?: number;
}

/** What long work needs from its host. Both calls throw once the host has cancelled the work. */
export interface Run {
  progress(update: Progress): void;
  /** Outputs come in the order of the inputs, so no result depends on the number of threads. */
  spread<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output[]>;
}

/** Runs everything on the calling thread. */
export const inline: Run = {
  progress: () => undefined,
  spread: (task, inputs) => Promise.resolve(inputs.map((input) => task.run(input))),
};

/** The run of one part of a job, whose progress fills the stretch between two fractions of the whole. */
export const within = (run: Run, from: number, to: number): Run => ({
  progress: (update) => run.progress({ ...update, fraction: from + (to - from) * update.fraction }),
  spread: (task, inputs) => run.spread(task, inputs),
});
