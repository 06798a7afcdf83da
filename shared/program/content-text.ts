import { grouped } from '../bytes/quantity';
import { spellName } from '../languages/tree/syntax/names';
import { outline } from '../calculus/outline';
import { firstError } from '../inspection/finding';
import type { Bundle } from '../formats/arboricx/bundle';
import { contentOf } from '../formats/arboricx/writer/content';
import { propertiesOf } from './properties';

/** For the trees of all exports together. */
export const MAX_CONTENT_LINES = 100_000;

const byName = <Item extends { name: string }>(items: readonly Item[]) =>
  items.toSorted((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0));

/** The comments that a text for a diff starts with: whether the bundle is valid, its metadata, and its default. */
export function contentHeading(bundle: Bundle): string[] {
  const content = contentOf(bundle);
  const fault = firstError(bundle.findings);
  const lines = fault ? [`-- Not a valid bundle (${fault.code}). What could not be read is ? or left out.`] : [];
  const properties = [...propertiesOf(bundle, content)].map(([name, value]) => ({ name, value }));
  // A description of several lines takes as many here, so that a change to one of them is a change to one line.
  for (const { name, value } of byName(properties)) {
    lines.push(`-- ${name}: ${value.replace(/\\./g, (escape) => (escape === '\\n' ? '\\n\n--   ' : escape))}`);
  }
  const defaultExport = byName(content.exports).find(({ tree }) => tree.root === bundle.programs?.defaultExport?.node);
  return defaultExport ? [...lines, `-- default export: ${spellName(defaultExport.name)}`] : lines;
}

/** A bundle's content as text for line-based diff tools. It takes a damaged bundle too. */
export function contentText(bundle: Bundle): string {
  const lines = contentHeading(bundle);
  const { programs } = bundle;
  if (programs) {
    const exports = byName(contentOf(bundle).exports.map(({ name, tree }) => ({ name, node: tree.root })));
    for (const [i, { text, cut }] of outline(programs.dag, exports, MAX_CONTENT_LINES).entries()) {
      lines.push('', text);
      // The hash stands in for the rest, so that a change there still shows.
      if (cut)
        lines.push(`  -- Cut at ${grouped(MAX_CONTENT_LINES)} lines. Hash: ${programs.hashOf(exports[i]!.node)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}
