import '../runtime/load/node.js';

export * from './index.js';
