/**
 * Keeps a slow reply from undoing a newer one. A request sent after a version was seen cannot return an older
 * one, so a version is remembered only while a request from before it is unanswered.
 */
export class ReplyOrder {
  #lastTicket = 0;
  /** Oldest first, as is `#seen`. */
  readonly #unanswered = new Set<number>();
  readonly #seen = new Map<string, { version: number; lastTicket: number }>();

  /** Runs a request and the handling of its reply. */
  async during<T>(request: () => Promise<T>): Promise<T> {
    const ticket = ++this.#lastTicket;
    this.#unanswered.add(ticket);
    try {
      return await request();
    } finally {
      this.#unanswered.delete(ticket);
      const [oldest = Number.POSITIVE_INFINITY] = this.#unanswered;
      for (const [id, { lastTicket }] of this.#seen) {
        if (lastTicket >= oldest) break;
        this.#seen.delete(id);
      }
    }
  }

  /** Notes a version of a reservation (0 if the store has none), and says whether it is the newest seen. */
  admit(id: string, version: number): boolean {
    const newest = this.#seen.get(id)?.version ?? 0;
    if (version > newest) {
      this.#seen.delete(id);
      this.#seen.set(id, { version, lastTicket: this.#lastTicket });
    }
    return version >= newest;
  }
}
