// Finds text in trees, where each character is a number and no byte of the file spells it.
import { NONE, type Dag } from '../calculus/dag';

/** A larger dag is not searched, since that happens at each keystroke. */
const MAX_NODES_SEARCHED_FOR_TEXT = 1_000_000;
const NO_NUMBER = -1;
const MAX_CODE_POINT = 0x10ffff;

/** The nodes at which `text` starts, in a string or in a function that puts a string in front of its argument. */
export function nodesWithText(dag: Dag, text: string, matchCase: boolean): number[] {
  const { left, right } = dag;
  const wanted = Array.from(text, (character) =>
    (matchCase ? [character] : [character.toLowerCase(), character.toUpperCase()]).map((form) => form.codePointAt(0)),
  );
  // One character is any number.
  if (wanted.length < 2 || left.length > MAX_NODES_SEARCHED_FOR_TEXT) return [];
  const isLeaf = (node: number) => left[node] === NONE;
  const childOf = (node: number) => (node >= 0 && right[node] === NONE ? left[node]! : NONE);
  const numberOf = (root: number) => {
    let value = 0;
    for (let node = root, weight = 1; node >= 0 && weight <= 2 * MAX_CODE_POINT; node = right[node]!, weight *= 2) {
      if (isLeaf(node)) return value;
      if (isLeaf(childOf(left[node]!))) value += weight;
      else if (!isLeaf(left[node]!)) break;
    }
    return NO_NUMBER;
  };
  /** In `△ c rest`, in `△ (△ (△ △ (△ c))) rest`, which is `\x. △ c (rest x)`, and in `△ c`, which ends that. */
  const firstCharacterOf = (node: number) => {
    if (node < 0 || isLeaf(node)) return NO_NUMBER;
    const held = childOf(left[node]!);
    return numberOf(held >= 0 && isLeaf(left[held]!) ? childOf(right[held]!) : left[node]!);
  };
  const startsAt = (start: number) => {
    for (let i = 0, node = start; i < wanted.length; i++, node = right[node]!)
      if (!wanted[i]!.includes(firstCharacterOf(node))) return false;
    return true;
  };
  const nodes: number[] = [];
  for (let node = 0; node < left.length; node++) if (startsAt(node)) nodes.push(node);
  return nodes;
}
