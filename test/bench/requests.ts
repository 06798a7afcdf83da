import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { largeBundle } from '../support/large-bundles';
import { connect, uriOf } from '../support/lsp';
import { CLI, percentile, printRow } from './timing';

const SAMPLES = 300;
const PAGE_BYTES = 4096;

type Client = Awaited<ReturnType<typeof connect>>;
type Request = (client: Client, uri: string, offset: number) => Promise<unknown>;

const REQUESTS: Record<string, Request> = {
  hover: (client, uri, offset) => client.hover(uri, offset),
  'a page of bytes': (client, uri, offset) => client.ask('page', { uri, offset, length: PAGE_BYTES }),
  'the row of a byte': (client, uri, offset) =>
    client.ask('locate', { uri, expanded: [], range: { offset, length: 1 } }),
};

async function serverWith(uri: string, script: string): Promise<Client> {
  const client = await connect({ command: [script] });
  await client.open(uri);
  while (!client.diagnostics.has(uri)) await new Promise((resolve) => setTimeout(resolve, 50));
  return client;
}

/** Round trips to the server, at places all over a bundle of a million nodes. `--against` names another build's script. */
export async function benchRequests(args: string[], scratch: string): Promise<void> {
  const { values } = parseArgs({ args, options: { against: { type: 'string' } } });
  const [path, bytes] = [join(scratch, 'large.arboricx'), largeBundle(1_000_000)];
  writeFileSync(path, bytes);
  const uri = uriOf(path);
  const scripts = values.against ? [CLI, values.against] : [CLI];
  const clients = await Promise.all(scripts.map((script) => serverWith(uri, script)));
  try {
    printRow('milliseconds', [
      'median',
      '95th percentile',
      ...(values.against ? ['other, median', 'other, 95th'] : []),
    ]);
    for (const [name, request] of Object.entries(REQUESTS)) {
      const times = clients.map((): number[] => []);
      for (let sample = 1; sample <= SAMPLES; sample++) {
        const offset = (Math.imul(sample, 0x9e3779b1) >>> 0) % (bytes.length - PAGE_BYTES);
        for (const [index, client] of clients.entries()) {
          const started = performance.now();
          await request(client, uri, offset);
          times[index]!.push(performance.now() - started);
        }
      }
      printRow(
        name,
        times.flatMap((samples) => [0.5, 0.95].map((share) => percentile(samples, share).toFixed(1))),
      );
    }
  } finally {
    for (const client of clients) client.stop();
  }
}
