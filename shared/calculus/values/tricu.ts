// The shapes in which tricu's libraries return results, and in which its programs ask for IO.
import type { Tree } from '../dag';
import { DataReader } from './data-reader';
import { preview, readings } from './readings';

const IO_MARK = 'tricuIO';
/** The mark's letters, and one more to see that it ends. */
const MARK_ITEMS = IO_MARK.length + 1;

export interface TricuReading {
  readonly kind: 'success' | 'failure' | 'IO program';
  readonly text: string;
}

/** An IO program is told by its mark. The other two shapes are also those of most lists and numbers. */
export function tricuReading({ dag, root }: Tree, maxLength: number): TricuReading | undefined {
  const partsOf = (node: number) =>
    dag.right[node]! >= 0 ? ([dag.left[node]!, dag.right[node]!] as const) : undefined;
  const outer = partsOf(root);
  const inner = outer && outer[0] >= 0 ? partsOf(outer[1]) : undefined;
  if (!outer || !inner || inner[0] < 0) return undefined;
  const shown = (node: number) => {
    const [best] = readings({ dag, root: node }, maxLength);
    return best && best.kind !== 'list' ? best.text : preview({ dag, root: node }, maxLength);
  };
  const reader = new DataReader(dag, 8 * MARK_ITEMS);
  const mark = reader.string(outer[0]);
  if (mark?.complete && mark.value === IO_MARK) {
    const text = `A tricu IO program (version ${shown(inner[0])}). It is not run: only tricu can carry out its actions.`;
    return { kind: 'IO program', text };
  }
  const isSuccess = reader.boolean(outer[0]);
  if (isSuccess === undefined) return undefined;
  const rest = reader.boolean(inner[1]) === false ? '' : `, with the rest ${shown(inner[1])}`;
  return isSuccess
    ? { kind: 'success', text: `${shown(inner[0])}${rest}` }
    : { kind: 'failure', text: `code ${shown(inner[0])}${rest}` };
}

/**
 * A success or failure leads only in a bundle that is likely tricu's, and then not over a number or a text. Elsewhere
 * those two are not even offered as one.
 */
export function rankedTricuReading(
  tree: Tree,
  isFromTricu: boolean,
  maxLength: number,
): (TricuReading & { leads: boolean }) | undefined {
  const found = tricuReading(tree, maxLength);
  if (!found || found.kind === 'IO program') return found && { ...found, leads: true };
  const [best] = readings(tree, maxLength);
  const isPlain = best?.kind === 'number' || best?.kind === 'string';
  return isPlain && !isFromTricu ? undefined : { ...found, leads: isFromTricu && !isPlain };
}
