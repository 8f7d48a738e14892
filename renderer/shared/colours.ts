/** Chart and text colours by role. Each is a CSS variable that follows the theme. */
export const COLOURS = {
  blue: 'var(--series-blue)',
  amber: 'var(--series-amber)',
  green: 'var(--series-green)',
  violet: 'var(--series-violet)',
  red: 'var(--series-red)',
  teal: 'var(--series-teal)',
  grey: 'var(--series-grey)',
} as const;
export type Colour = keyof typeof COLOURS;

const ORDER = Object.keys(COLOURS) as Colour[];

export const nthColour = (index: number): Colour => ORDER[index % ORDER.length];
