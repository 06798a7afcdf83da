import { toBase64 } from '../bytes/base64';
import type { Tree } from '../calculus/dag';
import { DataReader } from '../calculus/values/data-reader';
import { bytesOf, filesOf, looksLikeFiles } from '../calculus/values/files';
import { measure } from '../calculus/values/measure';
import { MAX_AUTO_TREE_SIZE, MAX_PRINTED_LENGTH, print } from '../calculus/values/print';

/** Past this many nodes, counted as if nothing were shared, the items of a list are not spelled out one by one. */
const MAX_LISTED_TREE_SIZE = 2 ** 22;
/** Items within items are listed this deep. */
const MAX_LIST_DEPTH = 8;

/** Each reading that a tree has. A number is in decimal, as a string, since it may be too long for JSON's own. */
interface Readings {
  bool?: boolean;
  nat?: string;
  string?: string;
  list?: Readings[];
}

interface ResultData extends Readings {
  /** In base64, as is a file's content. */
  bytes?: string;
  files?: { name: string; mediaType: string; content: string }[];
  /** The tree itself: in ternary if it is small, and else with its sharing. */
  ternary?: string;
  dag?: string;
}

/** What `eval --json` prints. */
export function resultAsData(tree: Tree): ResultData {
  const { treeSize } = measure(tree)!;
  const bytes = looksLikeFiles(tree) ? undefined : bytesOf(tree);
  const files = filesOf(tree);
  const notation = treeSize <= MAX_AUTO_TREE_SIZE ? 'ternary' : 'dag';
  const printed = print(tree, notation);
  return {
    ...readingsOf(tree, treeSize <= MAX_LISTED_TREE_SIZE ? MAX_LIST_DEPTH : 0, true),
    ...(bytes instanceof Uint8Array && { bytes: toBase64(bytes) }),
    ...(Array.isArray(files) && { files: files.map((file) => ({ ...file, content: toBase64(file.content) })) }),
    ...('text' in printed && { [notation]: printed.text }),
  };
}

/** Every number is also a list of its bits, which is said only of the result itself. */
function readingsOf({ dag, root }: Tree, depth: number, isResult: boolean): Readings {
  const reader = new DataReader(dag, MAX_PRINTED_LENGTH, true);
  const nat = reader.natural(root)?.toString();
  const string = reader.string(root);
  const items = depth > 0 && (isResult || nat === undefined || nat === '0') ? reader.list(root) : undefined;
  return {
    bool: reader.boolean(root),
    nat,
    string: string?.complete ? string.value : undefined,
    list: items?.complete ? items.value.map((item) => readingsOf({ dag, root: item }, depth - 1, false)) : undefined,
  };
}
