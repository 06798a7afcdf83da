import { counted, grouped } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import type { Change, RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { contentOf } from '../writer/content';
import { styleKeptFrom } from '../writer/style';
import { Unwritable, writeBundle } from '../writer/write';
import type { Bundle } from '../bundle';
import { SECTION_CRITICAL } from '../constants';
import { isRequired, sectionName } from '../container/model';
import { intactness, listNames, seemsWhole } from '../repair/losses';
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
  const isUsable = sections
    .filter((section) => !isRequired(section))
    .map((section) => {
      const { flags, compression, entry } = section;
      if (seemsWhole(bundle, section) && !((flags?.value ?? 0) & SECTION_CRITICAL) && !compression?.value) return true;
      changes.push({ ...entry, message: `The ${sectionName(section)} section is left out.` });
      return false;
    });
  const kept = {
    exports,
    sections: content.sections.filter((_, i) => isUsable[i]),
    otherMetadata: content.otherMetadata.filter(({ tag }) => typeof tag === 'number'),
  };

  const countLost = (part: 'sections' | 'otherMetadata', noun: string) =>
    content[part].length > kept[part].length ? [counted(content[part].length - kept[part].length, noun)] : [];
  const losses = [
    ...(lost.length > 0 ? [listNames(lost)] : []),
    ...countLost('sections', 'optional section'),
    ...countLost('otherMetadata', 'untagged metadata field'),
  ];
  const total = counted(bundle.manifest!.exports!.count.value, 'export');
  const leftOut = losses.length > 0 ? `, leaving out ${losses.join(' and ')}` : '';
  const doubt = seemsWhole(bundle, manifest!) ? '' : ' The manifest is damaged, so names and metadata may be wrong.';
  return {
    bytes: writeBundle({ ...content, ...kept }, sha256, styleKeptFrom([bundle])),
    changes,
    summary: `Saves ${grouped(exports.length)} of ${total} as a new bundle${leftOut}.${doubt}`,
  };
}
