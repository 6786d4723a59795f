/** A named change to a value. `apply` returns a new value and leaves its argument alone. */
export interface Edit<Value> {
  readonly label: string;
  /** Edits in a row that share one, such as those made by typing, are undone together. */
  readonly run?: string;
  /** Work that `apply` needs done first, such as storing a file. It may save the value itself. */
  prepare?(): Promise<void>;
  apply(value: Value): Value;
}

interface Entry<Value> {
  readonly label: string;
  readonly run?: string;
  readonly before: Value;
  readonly after: Value;
}

export interface EditedValue<Value> {
  read(): Value;
  /** Rejects if the value is refused. Once it resolves, `read` gives the value as it was saved. */
  save(value: Value): Promise<void>;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Edits, undos and redos behind one queue, so that each starts from what the last one saved. */
export class EditHistory<Value> {
  private readonly target: EditedValue<Value>;
  private readonly done: Entry<Value>[];
  private readonly undone: Entry<Value>[];
  private queue: Promise<unknown> = Promise.resolve();

  /** @param newList Makes the two stacks, so that a caller can observe them. */
  constructor(target: EditedValue<Value>, newList: <Item>() => Item[] = () => []) {
    this.target = target;
    this.done = newList();
    this.undone = newList();
  }

  get undoLabel(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  perform(edit: Edit<Value>): Promise<void> {
    return this.enqueue(async () => {
      const before = this.target.read();
      await edit.prepare?.();
      const after = edit.apply(before);
      if (isSame(after, before)) return;
      await this.target.save(after);
      const { label, run } = edit;
      const last = this.undone.length === 0 ? this.done.at(-1) : undefined;
      const goesOn = run !== undefined && last?.run === run && isSame(last.after, before);
      const earlier = goesOn ? this.done.pop() : undefined;
      this.done.push({ label, run, before: earlier?.before ?? before, after: this.target.read() });
      this.undone.length = 0;
    });
  }

  /**
   * Makes a change that something else has saved undoable.
   * @param catchUp Brings the change to `read`.
   * @param revert Gives the value as it was before the change.
   */
  record(
    label: string,
    catchUp: () => Promise<void>,
    revert: (value: Value) => Value,
  ): Promise<void> {
    return this.enqueue(async () => {
      await catchUp();
      const after = this.target.read();
      const before = revert(after);
      if (isSame(after, before)) return;
      this.done.push({ label, before, after });
      this.undone.length = 0;
    });
  }

  undo(): Promise<void> {
    return this.replay(this.done, this.undone, 'before');
  }

  redo(): Promise<void> {
    return this.replay(this.undone, this.done, 'after');
  }

  /** Resolves once all that was queued has been saved or refused. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  clear(): void {
    this.done.length = 0;
    this.undone.length = 0;
  }

  private replay(
    from: Entry<Value>[],
    to: Entry<Value>[],
    side: 'before' | 'after',
  ): Promise<void> {
    return this.enqueue(async () => {
      const entry = from.at(-1);
      if (!entry) return;
      if (!isSame(this.target.read(), entry[side === 'before' ? 'after' : 'before'])) {
        throw new Error(
          `Another program has changed the scene since "${entry.label}", and its change would be lost.`,
        );
      }
      await this.target.save(entry[side]);
      from.pop();
      to.push(entry);
    });
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
