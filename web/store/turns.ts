/** Runs tasks that share a key in the order they came, and holds nothing for a key that has none. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>();

  async take<T>(keys: readonly string[], task: () => Promise<T>): Promise<T> {
    const turn = Promise.allSettled(keys.map((key) => this.#last.get(key))).then(task);
    for (const key of keys) this.#last.set(key, turn);
    try {
      return await turn;
    } finally {
      for (const key of keys) if (this.#last.get(key) === turn) this.#last.delete(key);
    }
  }
}
