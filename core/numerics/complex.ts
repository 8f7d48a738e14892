export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const subtract = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const shift = (a: Complex, real: number): Complex => complex(a.re + real, a.im);

export const multiply = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export function divide(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm);
}

export function exp(a: Complex): Complex {
  const size = Math.exp(a.re);
  return size === 0 ? complex(0) : complex(size * Math.cos(a.im), size * Math.sin(a.im));
}

/** exp(a) − 1, accurate for small a. */
export function expm1(a: Complex): Complex {
  const growth = Math.expm1(a.re);
  const [sin, cos] = [Math.sin(a.im / 2), Math.cos(a.im / 2)];
  return complex(growth - 2 * sin * sin * (1 + growth), 2 * sin * cos * (1 + growth));
}

/** ln(1 + a) on the principal branch, accurate for small a. */
export const log1p = (a: Complex): Complex =>
  complex(Math.log1p(a.re * (2 + a.re) + a.im * a.im) / 2, Math.atan2(a.im, 1 + a.re));

/** The root whose real part is not negative. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(a.re * a.re + a.im * a.im) + Math.abs(a.re)) / 2);
  if (larger === 0) return complex(0);
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), a.im < 0 ? -larger : larger);
}
