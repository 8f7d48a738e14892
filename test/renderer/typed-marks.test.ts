import { expect, it } from 'vitest';
import { readDated, readFigure } from '../../renderer/market/typed.ts';

it('reads a figure as it is shown or typed', () => {
  expect(['1,234.5', '.5', '19%', '-0.25', ' '].map((typed) => readFigure(typed, 'The bid'))).toEqual([
    1234.5,
    0.5,
    19,
    -0.25,
    undefined,
  ]);
});

it.each(['12,5', '0,125', '1e3', '.', 'abc'])('refuses %s', (typed) => {
  expect(() => readFigure(typed, 'The bid')).toThrow(
    `The bid must be a number such as 12.5, not "${typed}".`,
  );
});

it('reads dated levels pasted from a spreadsheet', () => {
  expect(readDated('2025-06-20\t19.5\r\n\n2025-12-19, 21\n', 'Swaps')).toEqual({
    '2025-06-20': 19.5,
    '2025-12-19': 21,
  });
  expect(() => readDated('2025-06-20 19\n2025-06-20 20', 'Swaps')).toThrow('given twice');
  expect(() => readDated('6/20/2025 19', 'Swaps')).toThrow('must be a date and a level');
});
