// What the editor shows of a value.
import { toHex } from '../bytes/hex';
import { grouped } from '../bytes/quantity';
import { printable } from '../bytes/text';
import type { Dag, Tree } from '../calculus/dag';
import { namesTypedIn } from '../calculus/preferred-name';
import {
  dataLabel,
  describeTreeSize,
  literalOf,
  measure,
  print,
  readings,
  stringValue,
  type Notation,
} from '../calculus/values';
import { filesOf, looksLikeFiles, type ResultFile } from '../calculus/values/files';
import { MAX_AUTO_TREE_SIZE } from '../calculus/values/print';
import { rankedTricuReading } from '../calculus/values/tricu';
import { HASH_SIZE } from '../formats/arboricx/constants';
import { GIST_LENGTH, SOURCE_WIDTH, gistOfWhole, type Gist } from '../inspection/gist';
import { namesByHash } from '../inspection/node-names';
import { summariseFiles } from '../inspection/result-files';
import type { Programs } from '../inspection/structure';
import type { EvaluatedValue, Measurement } from '../protocol/server';

const MAX_SHOWN_LENGTH = 4000;
/** The digits of a longer number take over a second. */
const MAX_SHOWN_BITS = 2 ** 22;
const NOTATION_OF = { number: 'nat', string: 'string', list: 'list', boolean: 'bool' } as const;

export interface ResultTree {
  readonly tree: Tree;
  /** 32 bytes for each node. */
  readonly hashes: Uint8Array;
  readonly names: ReadonlyMap<number, string>;
  /** Present when it reads as files. */
  readonly files?: readonly ResultFile[];
}

export type DescribedValue = Omit<EvaluatedValue, 'resultId' | 'steps' | 'milliseconds'> & { result: ResultTree };

export function describeValue(tree: Tree, programs: Programs, isFromTricu: boolean, expression = ''): DescribedValue {
  const hashes = programs.hashAll(tree.dag);
  const files = looksLikeFiles(tree) ? filesOf(tree) : undefined;
  const result = {
    tree,
    hashes,
    names: namesByHash(programs, hashes, namesTypedIn(expression)),
    ...(Array.isArray(files) && { files }),
  };
  const name = result.names.get(tree.root);
  return {
    kind: 'value',
    result,
    ...(files && { files: 'refusal' in files ? files : summariseFiles(files) }),
    readings: [
      ...readings(tree, MAX_SHOWN_LENGTH, MAX_SHOWN_BITS).map(({ kind, text, cut }) => ({
        notation: NOTATION_OF[kind],
        label: kind,
        text,
        cut,
      })),
      termReading(result),
    ],
    tricu: rankedTricuReading(tree, isFromTricu, MAX_SHOWN_LENGTH),
    source: sourceOf(programs, tree),
    hash: toHex(hashes.subarray(tree.root * HASH_SIZE, (tree.root + 1) * HASH_SIZE)),
    name: name && printable(name, 120),
  };
}

/** For a function, and for data that is no number, boolean or list, such as a pair. */
function sourceOf(programs: Programs, tree: Tree): Gist | undefined {
  // Reading starts by studying the exports, which plain data need not wait for.
  if (literalOf(tree, MAX_SHOWN_LENGTH) ?? dataLabel(tree, 1)) return undefined;
  const gist = gistOfWhole(programs, tree, { maxLength: GIST_LENGTH, width: SOURCE_WIDTH });
  return gist.kind === 'function' || readings(tree, 1).length === 0 ? gist : undefined;
}

/** The result as a term, or in shared form when it is too large for one. */
function termReading(result: ResultTree): EvaluatedValue['readings'][number] {
  const { treeSize } = measure(result.tree)!;
  const notation = treeSize <= MAX_AUTO_TREE_SIZE ? 'term' : 'dag';
  const printed = printResult({ ...result, notation });
  const text = 'text' in printed ? printed.text : printed.refusal;
  const cut = text.length > MAX_SHOWN_LENGTH;
  return {
    notation,
    label: notation === 'term' ? 'term' : 'shared form',
    text: cut ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text,
    cut,
  };
}

export function printResult({
  tree,
  notation,
  names,
  isRaw,
}: {
  tree: Tree;
  notation: Notation;
  names?: ResultTree['names'];
  isRaw?: boolean;
}): ReturnType<typeof print> {
  const raw = isRaw && notation === 'string' ? stringValue(tree) : undefined;
  if (raw !== undefined) return { text: raw };
  // A result that is an export would otherwise be just its name.
  return print(tree, notation, (node) => (node === tree.root ? undefined : names?.get(node)));
}

export function measureNodes({ dag, nodes }: { dag: Dag; nodes: readonly number[] }): (Measurement | null)[] {
  return nodes.map((root) => {
    const measures = measure({ dag, root });
    if (!measures) return null;
    const { distinctNodes, treeSize, depth, isExact } = measures;
    return { distinctNodes, depth, treeSize: isExact ? grouped(treeSize) : describeTreeSize(treeSize) };
  });
}
