export type * from './types/book.js';
export type * from './types/calendar.js';
export type * from './types/prices.js';
export type * from './types/table.js';
export type * from './types/totals.js';
export type * from './types/values.js';
