import { expect, test } from 'vitest';
import { History } from '../../demo/shared/history.js';

function historyOf([first, ...rest], limit) {
  const history = new History(first, limit);
  for (const state of rest) history.push(state);
  return history;
}

test('undo and redo step through the states, and stop at each end', () => {
  const history = historyOf('abc');
  expect([history.canUndo, history.canRedo]).toEqual([true, false]);
  expect([history.undo(), history.undo(), history.undo()]).toEqual(['b', 'a', 'a']);
  expect([history.canUndo, history.canRedo]).toEqual([false, true]);
  expect([history.redo(), history.redo(), history.redo()]).toEqual(['b', 'c', 'c']);
});

test('a change after an undo drops what was undone', () => {
  const history = historyOf('abc');
  history.undo();
  history.push('d');
  expect([history.canRedo, history.undo(), history.redo()]).toEqual([false, 'b', 'd']);
});

test('the oldest steps are forgotten beyond the limit', () => {
  const history = historyOf('abcd', 2);
  expect([history.undo(), history.undo(), history.canUndo]).toEqual(['c', 'b', false]);
});
