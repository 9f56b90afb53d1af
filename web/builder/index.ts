export type { ErrorCode, InputFault } from '../runtime/errors.js';
export { RatebookError } from '../runtime/errors.js';
export { build } from './build.js';
export { type DrainOptions, type DrainRange, type DrainSearch, drain } from './drain.js';
export { type Publication, type PublishOptions, publish } from './publish/publish.js';
export type { GridOptions } from './read/options.js';
export { type FileInput, type FileTable, type ReadOptions, readTable } from './read/read-table.js';
export type * from './types.js';
