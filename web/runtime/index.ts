/// <reference lib="esnext.disposable" preserve="true" />
export type { ErrorCode, ErrorDetails, InputFault, UnavailableReason } from './errors.js';
export { errorCodes, RatebookError } from './errors.js';
export { open } from './open.js';
export type * from './types.js';
