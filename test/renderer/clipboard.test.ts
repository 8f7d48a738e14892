import { expect, it } from 'vitest';
import { htmlTable, tabSeparated } from '../../renderer/shared/clipboard.ts';

it('copies numbers in full, and nothing for a missing one', () => {
  expect(tabSeparated([[-1234.5678, 0.1 + 0.2, null, NaN, true]])).toBe('-1234.5678\t0.3\t\t\tyes');
});

it('keeps text from becoming a formula, another cell or markup', () => {
  expect(tabSeparated([['=1+1', 'a\tb\nc']])).toBe("'=1+1\ta b c");
  expect(htmlTable([['<b>']])).toContain('>&#60;b&#62;</td>');
});
