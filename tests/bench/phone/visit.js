// The page's own script, which is there before the clock starts. Libraries and data are not.
import { phoneJobs } from './jobs.js';

const script = (src) =>
  new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });

const fromJson = async (url, job, query) => job.json(await (await fetch(url)).json(), query);

const contenders = {
  async Ratebook(job, { value, query }) {
    const { openShelf } = await import('/dist/shelf.js');
    const shelf = await openShelf('/data/shelf/');
    return job.book(await shelf.open({ only: [value] }), query);
  },
  async 'whole snapshot'(job, { query }) {
    const { open } = await import('/dist/index.js');
    return job.book(await open('/data/whole.ratebook'), query);
  },
  'one JSON file': (job, { query }) => fromJson('/data/whole.json', job, query),
  async 'sql.js'(job, { query }) {
    const [{ Database }, bytes] = await Promise.all([
      script('/sql.js/sql-wasm-browser.js').then(() =>
        initSqlJs({ locateFile: (name) => `/sql.js/${name}` }),
      ),
      fetch('/data/whole.sqlite').then((response) => response.arrayBuffer()),
    ]);
    return job.sqlite(new Database(new Uint8Array(bytes)), query);
  },
  'JSON split by hand': (job, { value, query }) =>
    fromJson(`/data/split/${encodeURIComponent(value)}.json`, job, query),
};

export async function visit({ name, contender, request }) {
  const start = performance.now();
  const answer = await contenders[contender](phoneJobs[name], request);
  return { ms: performance.now() - start, answer };
}
