// Prints the process's handlers and globals, before the package is loaded and after it has worked.
const traces = () => ({
  handlers: process.eventNames().map((name) => `${String(name)} ${process.listenerCount(name)}`),
  globals: Object.keys(globalThis).sort(),
});

// Node's own fetch classes leave traces when they are first touched.
await new Response('').text();
const before = traces();
await (await import('./job.js')).job();
console.log(JSON.stringify({ before, after: traces() }));
