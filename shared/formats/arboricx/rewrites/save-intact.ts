import { counted, grouped } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import type { Change, RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { contentOf } from '../authoring/content';
import { Unwritable, writeBundle } from '../authoring/write';
import type { Bundle } from '../bundle';
import { SECTION_CRITICAL } from '../constants';
import { sectionName } from '../container';
import { intactness, listNames, matchesDigest } from '../repair/losses';
import { runRewrite, type Rewritten } from './rewrite';

export function apply(file: Uint8Array, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, saveIntact);
}

function saveIntact(bundle: Bundle, { sha256 }: Host): Rewritten {
  const content = contentOf(bundle);
  const isIntact = intactness(bundle);
  const isSaved = (name: string, node: number) => name !== '' && isIntact(node);
  const exports = content.exports.filter(({ name, tree }) => isSaved(name, tree.root));
  if (exports.length === 0) throw new Unwritable('No export is intact, so there is nothing to save.');
  const lost = bundle.programs!.exports.filter(({ name, node }) => !isSaved(name, node));
  const changes: Change[] = lost.map(({ name, range }) => ({
    ...range,
    message: `The export ${quote(name)} is left out.`,
  }));

  const { sections, manifest } = bundle.container;
  const optional = sections.filter(({ type }) => content.sections.some((other) => other.type === type.value));
  const keptSections = content.sections.filter((_, i) => {
    const section = optional[i]!;
    if (matchesDigest(bundle, section) && !(section.flags.value & SECTION_CRITICAL) && section.compression.value === 0)
      return true;
    changes.push({ ...section.entry, message: `The ${sectionName(section)} section is left out.` });
    return false;
  });
  for (const { tag, entry } of bundle.manifest!.metadata?.items ?? []) {
    if (typeof tag === 'string')
      changes.push({ ...entry, message: `The metadata ${quote(tag)} has no tag, and is left out.` });
  }
  const otherMetadata = content.otherMetadata.filter(({ tag }) => typeof tag === 'number');

  const total = counted(bundle.manifest!.exports!.count.value, 'export');
  const leftOut = lost.length > 0 ? `, leaving out ${listNames(lost)}` : '';
  const doubt = matchesDigest(bundle, manifest!) ? '' : ' The manifest is damaged, so names and metadata may be wrong.';
  return {
    bytes: writeBundle({ ...content, exports, otherMetadata, sections: keptSections }, sha256),
    changes,
    summary: `Saves ${grouped(exports.length)} of ${total} as a new bundle${leftOut}.${doubt}`,
  };
}
