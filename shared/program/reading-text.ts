import { spellName } from '../languages/tree/syntax/names';
import { decompile } from '../decompiler';
import type { Bundle } from '../formats/arboricx/bundle';
import { contentHeading, contentText } from './content-text';

/** A bundle with more nodes is compared by its content text, which is bounded. */
const MAX_COMPARED_NODES = 200_000;
/** Each side of a diff has half of the editor. */
const SIDE_WIDTH = 56;

const order = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/**
 * A bundle's content as source, for a diff. Two trees can read the same, so each export has its hash. Definitions
 * are in the order of their names, each helper with the export that it is named after.
 */
export function readingText(bundle: Bundle): string {
  const { programs } = bundle;
  if (!programs || programs.dag.left.length > MAX_COMPARED_NODES) return contentText(bundle);
  const { exports } = programs;
  const shown = [...exports.keys()].sort((a, b) => order(exports[a]!.name, exports[b]!.name));
  const { definitions } = decompile(programs, { shown, hasDefault: false, width: SIDE_WIDTH });
  const hashLine = (place: number) => {
    const { node } = exports[place]!;
    return `-- #${(node < 0 ? '' : programs.hashOf(node)) || '?'}`;
  };
  const blocks = definitions.map(({ name, place, text }) => ({
    key: place === undefined ? name.slice(1) : name,
    text:
      place === undefined
        ? text
        : `${hashLine(place)}${exports[place]!.name === name ? '' : ` as ${spellName(exports[place]!.name)}`}\n${text}`,
  }));
  const read = new Set(definitions.map(({ place }) => place));
  for (const place of shown.filter((other) => !read.has(other))) {
    const { name } = exports[place]!;
    blocks.push({ key: name, text: `${hashLine(place)}\n${spellName(name)} = ?` });
  }
  blocks.sort((a, b) => order(a.key, b.key));
  return `${[contentHeading(bundle).join('\n'), ...blocks.map(({ text }) => text)].join('\n\n')}\n`;
}
