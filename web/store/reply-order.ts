/**
 * Keeps a slow reply from undoing a newer one. A request sent after a version was seen returns an older one only
 * if the store has lost the newer, so a version is remembered only while a request from before it is unanswered.
 */
export class ReplyOrder {
  #lastTicket = 0;
  /** Oldest first, as is `#seen`. */
  readonly #unanswered = new Set<number>();
  readonly #seen = new Map<string, { version: number; lastTicket: number }>();

  /** Runs a request and the handling of its reply. */
  async during<T>(request: (ticket: number) => Promise<T>): Promise<T> {
    const ticket = ++this.#lastTicket;
    this.#unanswered.add(ticket);
    try {
      return await request(ticket);
    } finally {
      this.#unanswered.delete(ticket);
      const [oldest = Number.POSITIVE_INFINITY] = this.#unanswered;
      for (const [id, { lastTicket }] of this.#seen) {
        if (lastTicket >= oldest) break;
        this.#seen.delete(id);
      }
    }
  }

  /** Notes a version of a reservation (0 if the store has none) in a reply, and says whether it is the newest. */
  admit(ticket: number, id: string, version: number): boolean {
    const seen = this.#seen.get(id);
    if (seen && version < seen.version && ticket <= seen.lastTicket) return false;
    if (version !== (seen?.version ?? 0)) {
      this.#seen.delete(id);
      this.#seen.set(id, { version, lastTicket: this.#lastTicket });
    }
    return true;
  }
}
