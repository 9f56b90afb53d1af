export type { ErrorCode } from '../runtime/errors.js';
export { RatebookError } from '../runtime/errors.js';
export { openShelf } from './open-shelf.js';
export type * from './types.js';
