import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../../scripts/paths';
import { withByte } from '../support/bundles';
import { writeBundle } from '../support/faulty-writer';
import { largeBundle, largeIndexedBundle, scattered } from '../support/large-bundles';
import { CLI, EMPTY_NODE, medians, printRow, timedWithPeak } from './timing';

const OPTIONS = {
  /** Another script to take as the hash floor. It is given the bundle's path. */
  floor: { type: 'string', default: join(__dirname, 'hash-floor.cjs') },
  runs: { type: 'string', default: '9' },
} as const;

const verify = (file: string) => [process.execPath, CLI, 'verify', file];

export function benchVerification(args: string[], scratch: string): void {
  const { values } = parseArgs({ args, options: OPTIONS });
  const runs = Number(values.runs);
  const write = (name: string, bytes: Uint8Array) => (writeFileSync(join(scratch, name), bytes), join(scratch, name));
  const floor = (file: string) => ({ command: [process.execPath, values.floor, file] });
  const report = (name: string, file: string, seconds: number, floorSeconds: number) =>
    printRow(name, [
      seconds.toFixed(3),
      floorSeconds.toFixed(3),
      (seconds / floorSeconds).toFixed(2),
      (timedWithPeak(verify(file)).peak / statSync(file).size).toFixed(2),
    ]);
  printRow('verify', ['seconds', 'floor', '÷ floor', 'peak ÷ file']);

  const files = {
    '1,000,000 nodes': write('valid', largeBundle(1_000_000)),
    '  every hash wrong': write('wrong', largeBundle(1_000_000, { damage: 'random' })),
    '  counters for hashes': write('counters', largeBundle(1_000_000, { damage: 'counters' })),
  };
  const commands = Object.values(files).map((file, index) => ({ command: verify(file), status: Math.sign(index) }));
  const [floorSeconds, ...seconds] = medians([floor(files['1,000,000 nodes']), ...commands], runs);
  Object.entries(files).forEach(([name, file], index) => report(name, file, seconds[index]!, floorSeconds!));

  const huge = write('huge', largeBundle(10_000_000));
  const [hugeSeconds, hugeFloor] = medians([{ command: verify(huge) }, floor(huge)], Math.ceil(runs / 3));
  report('10,000,000 nodes', huge, hugeSeconds!, hugeFloor!);

  printRow('verify, indexed', ['seconds', 'as 1.0', '÷ 1.0', 'peak ÷ file']);
  for (const [count, asHashed] of [
    [1_000_000, seconds[0]!],
    [10_000_000, hugeSeconds!],
  ] as const) {
    const file = write('indexed', largeIndexedBundle(count));
    report(`${count.toLocaleString('en-US')} nodes`, file, medians([{ command: verify(file) }], runs)[0]!, asHashed);
  }
}

export function benchStartUp(): void {
  const small = { command: verify(join(ROOT, 'examples/hello.arboricx')) };
  const [empty, seconds] = medians([{ command: EMPTY_NODE }, small], 101);
  printRow('start', ['seconds', 'empty Node', '÷ empty Node']);
  printRow('verify hello.arboricx', [seconds!.toFixed(4), empty!.toFixed(4), (seconds! / empty!).toFixed(2)]);
}

/** What the search adds is the difference from the valid file, which takes as long to verify but is not searched. */
export function benchCauses(args: string[], scratch: string): void {
  const runs = Number(parseArgs({ args, options: OPTIONS }).values.runs);
  const nodes = Array.from({ length: 1_000_000 }, (_, node) => (node === 0 ? [] : [scattered(node), node - 1]));
  const content = { nodes, exports: [['root', nodes.length - 1]] };
  const valid = writeBundle(content);
  const files = {
    valid: () => valid,
    'one bit flipped': () => withByte(valid, 5000, valid[5000]! ^ 1),
    'no separator': () => writeBundle(content, { separator: '' }),
    'little-endian': () => writeBundle(content, { little: ['integer'] }),
    'both, and hex in the manifest': () =>
      writeBundle(content, { little: ['integer'], separator: '', hex: { manifest: 'digits' } }),
    'hex node hashes': () => writeBundle(content, { hex: { nodeHash: 'digits' } }),
    'indexed, little-endian': () => writeBundle({ ...content, isIndexed: true }, { little: ['integer'] }),
  };
  const commands = Object.values(files).map((make, index) => {
    writeFileSync(join(scratch, `causes-${index}`), make());
    return { command: verify(join(scratch, `causes-${index}`)), status: Math.sign(index) };
  });
  const seconds = medians(commands, runs);
  printRow('causes, 1,000,000 nodes', ['seconds', 'more than valid']);
  Object.keys(files).forEach((name, i) =>
    printRow(name, [seconds[i]!.toFixed(2), (seconds[i]! - seconds[0]!).toFixed(2)]),
  );
}
