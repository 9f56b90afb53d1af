import { job } from '../job.js';
import Client from './client.jsx';

// Rendered for each request, so that it is the server's bundle that needs the engine.
export const dynamic = 'force-dynamic';

export default async function Page() {
  return (
    <main>
      <pre id="server">{await job()}</pre>
      <Client />
    </main>
  );
}
