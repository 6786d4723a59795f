import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { type Edit, EditHistory } from '../../renderer/project/edit-history.ts';

const add = (amount: number): Edit<number> => ({
  label: `add ${amount}`,
  apply: (value) => value + amount,
});

/** A number that takes a moment to save, and cannot be negative. */
function counter() {
  const state = { value: 0 };
  const history = new EditHistory<number>({
    read: () => state.value,
    async save(value) {
      await setImmediate();
      if (value < 0) throw new Error('negative');
      state.value = value;
    },
  });
  return { state, history };
}

describe('EditHistory', () => {
  it('applies each queued edit to what the last one saved', async () => {
    const { state, history } = counter();
    await Promise.all([history.perform(add(1)), history.perform(add(2)), history.undo()]);
    expect([state.value, history.undoLabel, history.redoLabel]).toEqual([1, 'add 1', 'add 2']);
    await history.redo();
    expect(state.value).toBe(3);
  });

  it('records neither a refused edit nor one that changes nothing', async () => {
    const { state, history } = counter();
    await history.perform(add(1));
    await expect(history.perform(add(-5))).rejects.toThrow('negative');
    await history.perform(add(0));
    expect([state.value, history.undoLabel]).toEqual([1, 'add 1']);
  });

  it("undoes as far back as another program's change, and no further", async () => {
    const { state, history } = counter();
    await history.perform({ ...add(1), run: 'typing' });
    state.value = 50;
    await history.perform({ ...add(2), run: 'typing' });
    await history.undo();
    await expect(history.undo()).rejects.toThrow(/Another program has changed the scene/);
    expect(state.value).toBe(50);
    state.value = 60;
    await expect(history.redo()).rejects.toThrow(/Another program/);
    expect(state.value).toBe(60);
  });

  it('forgets what was undone once another edit is made', async () => {
    const { state, history } = counter();
    await history.perform(add(1));
    await history.undo();
    await history.perform(add(7));
    await history.redo();
    expect([state.value, history.redoLabel]).toEqual([7, undefined]);
  });
});
