import type { ReactElement, ReactNode } from 'react';

export type Tone = 'good' | 'bad' | 'warn';

interface FigureProps {
  label: string;
  /** Already formatted. */
  value: string;
  unit?: string;
  /** A second, quiet line. */
  note?: ReactNode;
  /** Shown on hover: what the figure means. */
  hint?: string;
  tone?: Tone;
  large?: boolean;
}

/** One headline number. Tests find it by the role `group` and its label. */
export function Figure({ label, value, unit, note, hint, tone, large }: FigureProps): ReactElement {
  return (
    <div className="figure" role="group" aria-label={label} title={hint} data-large={large || undefined}>
      <div className="figure-label">{label}</div>
      <div>
        <span className={`figure-value ${tone ?? ''}`}>{value}</span>
        {unit && <span className="figure-unit"> {unit}</span>}
      </div>
      {note && <div className="figure-label">{note}</div>}
    </div>
  );
}

/** A row of figures that wraps. */
export function Figures({ children }: { children: ReactNode }): ReactElement {
  return <div className="figures">{children}</div>;
}

export interface Fact {
  label: string;
  value: ReactNode;
  unit?: string;
  hint?: string;
  tone?: Tone;
}

/** A short list of labelled values, aligned right. */
export function Facts({ facts }: { facts: readonly Fact[] }): ReactElement {
  return (
    <table className="facts">
      <tbody>
        {facts.map(({ label, value, unit, hint, tone }, index) => (
          <tr key={index} title={hint}>
            <th scope="row">{label}</th>
            <td className={tone}>{value}</td>
            <td className="facts-unit">{unit}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
