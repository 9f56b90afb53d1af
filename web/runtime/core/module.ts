/** One instance of the WebAssembly core, as bindings/module.cpp exports it. Addresses are unsigned. */
export interface CoreModule {
  readonly memory: WebAssembly.Memory;
  /** The address of room for the next request; 0 when memory is out. */
  reserveRequest(size: number): number;
  /** The address of room for the snapshot that the next `open` request reads; 0 when memory is out. */
  reserveSnapshot(size: number): number;
  /** Runs the request and returns the address of the reply's header. Throws if memory runs out. */
  call(size: number): number;
}
