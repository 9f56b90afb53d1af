/** What bindings/module.cpp exports. Addresses are unsigned. Each throws if the core traps. */
export interface Bindings {
  /** The address of room for the next request; 0 when memory is out. */
  reserveRequest(size: number): number;
  /** The address of room for the snapshot that the next `open` request reads; 0 when memory is out. */
  reserveSnapshot(size: number): number;
  /** Runs the request and returns the address of the reply's header. */
  call(size: number): number;
  /** After a trap: whether an allocation failed. */
  ranOutOfMemory(): boolean;
  /** What the core calls for the zone's offset at an instant that lies outside the calendar. The caller sets it. */
  offsetAt?: (instant: number) => number;
}

/** One instance of the WebAssembly core. */
export interface CoreModule {
  readonly memory: WebAssembly.Memory;
  readonly bindings: Bindings;
}
