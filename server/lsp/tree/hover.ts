import { HoverRequest, MarkupKind } from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import { commentOf, signatureOf } from '../../../shared/languages/analysis/describe';
import type { Binding, Declaration, SourceMap } from '../../../shared/languages/analysis/source-map';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import type { Glance } from '../../../shared/program/glance';
import type { Context } from '../context';
import { code, codeBlock, prose } from '../markdown';
import { Glances } from './glances';
import type { Projects } from './projects';
import type { Source } from './source';

export function hoverSources(context: Context, projects: Projects): void {
  const { router } = context;
  const glances = new Glances(context);

  async function paragraphsFor(source: Source, binding: Binding): Promise<string[] | undefined> {
    const { name } = binding;
    if (binding.kind === 'variable') {
      const where = binding.owner ? ` in ${code(mentionName(binding.owner.name))}` : '';
      return [`${code(printable(name, 80))}: a variable${where}`];
    }
    const project = await projects.of(source, { care: 'quick' });
    if (binding.kind === 'definition') {
      const entry = { file: project.own, definition: binding.definition };
      return [...about(source.map, binding), facts(await glances.at(project, entry))];
    }
    const lent = project.lenderOf(name);
    if (!lent) return undefined;
    const map = lent.file.source?.map;
    const declaration = map?.declarationOf(lent.definition);
    return [
      ...(declaration ? about(map!, declaration) : [codeBlock(mentionName(name), source.map.language.id)]),
      `From ${code(lent.file.name)}`,
      facts(await glances.at(project, lent)),
    ];
  }

  router.answer(HoverRequest.type, async (params) => {
    const found = projects.nameAt(params);
    const paragraphs = found && (await paragraphsFor(found.source, found.binding));
    if (!paragraphs) return null;
    const value = paragraphs.filter(Boolean).join('\n\n');
    return { contents: { kind: MarkupKind.Markdown, value }, range: found.source.rangeOf(found) };
  });
}

function about(map: SourceMap, definition: Declaration): string[] {
  return [codeBlock(signatureOf(map, definition), map.language.id), commentOf(map, definition).map(remark).join('\n')];
}

/** Of Markdown, a comment keeps only its code spans. */
function remark(line: string): string {
  const pieces = printable(line.replaceAll('\t', ' ')).split(/`([^`]+)`/);
  const escaped = pieces.map((piece, i) => (i % 2 === 1 ? code(piece) : prose(piece))).join('');
  return escaped.replace(/^[-=]/, '\\$&');
}

function facts(glance: Glance | undefined): string {
  if (!glance) return '';
  const { value, size, hash } = glance;
  return [`- Value: ${code(value)}`, `- Size: ${size}`, `- Hash: ${code(hash)}`].join('\n');
}
