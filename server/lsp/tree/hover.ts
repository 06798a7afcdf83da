import { HoverRequest, MarkupKind } from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import { commentOf, signatureOf } from '../../../shared/languages/analysis/describe';
import type { Binding, Definition } from '../../../shared/languages/analysis/source-map';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { JobOutput } from '../../jobs/jobs';
import type { Context } from '../context';
import { code, codeBlock, prose } from '../markdown';
import { planRun, readRun } from './runnable';
import { TREE_LANGUAGE, type Source } from './source';
import type { Trees } from './tree-context';

/** A hover waits this long for a value. One that comes later is there for the next hover. */
const VALUE_WAIT_MS = 1000;
/** The steps are bounded, but reading a large neighbour is not. */
const VALUE_TIMEOUT_MS = 20_000;

type Glance = JobOutput<'glance'>;

export function hoverSources({ router, platform }: Context, trees: Trees): void {
  /** Only the latest is worked on, so that a moving pointer leaves no trail of workers. */
  let latest: { key: string; glance: Promise<Glance>; cancellation: AbortController } | undefined;

  async function glanceAt(source: Source, name: string): Promise<Glance> {
    const plan = await planRun(trees, source);
    const key = `${plan.id} ${name}`;
    if (latest?.key !== key) {
      latest?.cancellation.abort();
      const cancellation = new AbortController();
      const signal = AbortSignal.any([cancellation.signal, AbortSignal.timeout(VALUE_TIMEOUT_MS)]);
      const glance = readRun(trees, plan)
        .then(({ inputs }) => platform.runJob('glance', { inputs, name }, { signal }))
        // The diagnostics say what is wrong, and a hover does without the value.
        .catch(() => undefined);
      latest = { key, glance, cancellation };
    }
    return Promise.race([latest.glance, new Promise<undefined>((resolve) => setTimeout(resolve, VALUE_WAIT_MS))]);
  }

  async function paragraphsFor(source: Source, binding: Binding): Promise<string[] | undefined> {
    const { name } = binding;
    if (binding.kind === 'variable') {
      const where = binding.owner ? ` in ${code(mentionName(binding.owner.name))}` : '';
      return [`${code(printable(name, 80))}: a variable${where}`];
    }
    if (binding.kind === 'definition') {
      const isRepeated = source.map.definitions.find((it) => it.name === name) !== binding;
      return [...about(source, binding), isRepeated ? '' : facts(await glanceAt(source, name))];
    }
    const provider = (await trees.folderOf(source)).providerOf(name);
    if (!provider) return undefined;
    const definition = provider.kind === 'tree' && provider.source!.map.definitions.find((it) => it.name === name);
    return [
      ...(definition ? about(provider.source!, definition) : [codeBlock(mentionName(name), TREE_LANGUAGE)]),
      `From ${code(printable(fileNameOf(provider.uri)))}`,
      facts(await glanceAt(source, name)),
    ];
  }

  router.answer(HoverRequest.type, async (params) => {
    const found = trees.nameAt(params);
    const paragraphs = found && (await paragraphsFor(found.source, found.binding));
    if (!paragraphs) return null;
    const value = paragraphs.filter(Boolean).join('\n\n');
    return { contents: { kind: MarkupKind.Markdown, value }, range: found.source.rangeOf(found) };
  });
}

function about({ text }: Source, definition: Definition): string[] {
  return [codeBlock(signatureOf(text, definition), TREE_LANGUAGE), commentOf(text, definition).map(remark).join('\n')];
}

/** Of Markdown, a comment keeps only its code spans. */
function remark(line: string): string {
  const pieces = printable(line.replaceAll('\t', ' ')).split(/`([^`]+)`/);
  const escaped = pieces.map((piece, i) => (i % 2 === 1 ? code(piece) : prose(piece))).join('');
  return escaped.replace(/^[-=]/, '\\$&');
}

function facts(glance: Glance): string {
  if (!glance) return '';
  const { value, size, hash } = glance;
  return [`- Value: ${code(value)}`, `- Size: ${size}`, `- Hash: ${code(hash)}`].join('\n');
}
