// A loopback relay to the test's own PostgreSQL that can drop a connection around a commit.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * `fateOfCommit()` is asked for each commit: 'lose request', 'hang up' (the server gets it, and the client is cut
 * off at once), 'lose reply', or anything else to pass it on. Resolves `{ port, drops, close }`.
 */
export async function startWire({ port }, fateOfCommit) {
  const sockets = new Set();
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port, noDelay: true });
    let loseReply = false;
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => {});
      socket.on('close', () => sockets.delete(socket));
    }
    client.on('close', () => server.end());
    server.on('close', () => client.end());
    client.on('data', (chunk) => {
      const fate = chunk.includes('THEN ratebook_v1_commit(') ? fateOfCommit() : undefined;
      if (fate in wire.drops) wire.drops[fate]++;
      if (fate !== 'lose request') server.write(chunk);
      if (fate === 'lose request' || fate === 'hang up') client.destroy();
      loseReply ||= fate === 'lose reply';
    });
    server.on('data', (chunk) => (loseReply ? client.resetAndDestroy() : client.write(chunk)));
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  const wire = {
    port: relay.address().port,
    drops: { 'lose request': 0, 'hang up': 0, 'lose reply': 0 },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(relay.close(), 'close');
    },
  };
  return wire;
}
