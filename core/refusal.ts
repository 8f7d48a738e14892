/** Input that cannot be used. The message is a sentence for the user: the cause, then the remedy. */
export class Refusal extends Error {
  /** The term or setting at fault, so that a form can show the message beside it. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(message);
    this.name = 'Refusal';
    this.field = field;
  }
}

/** The value, or undefined where it is refused. */
export function unlessRefused<Value>(find: () => Value): Value | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The command's flags mean nothing in the window or on paper. */
export const withoutFlags = (sentence: string): string => sentence.replaceAll(/ \(--[a-z-]+\)/g, '');
