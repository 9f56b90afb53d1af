// This folder has its own package.json, so it cannot import the package by name.
export { build } from '../../../dist/node/build.js';
export { open } from '../../../dist/node/index.js';
export { openShelf } from '../../../dist/node/shelf.js';
export * from '../../../dist/node/store.js';
