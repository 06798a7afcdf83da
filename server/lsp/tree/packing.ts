import { isPlainTerm } from '../../../shared/languages/plain/term-source';
import { isValid } from '../../../shared/inspection/finding';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { planRun } from './runnable';
import type { Trees } from './tree-context';

/** What it takes to pack a source, and what that would do to the file at the destination. */
export function planPacking({ channel, files }: Context, trees: Trees): void {
  channel.answer('planPack', async ({ uri, replaced }, { signal }) => {
    const source = (await trees.modules.at(uri))?.source;
    if (!source) throw new Error(`Open ${fileNameOf(uri)} to pack it.`);
    const { folder, modules } = await planRun(trees, source);
    const libraries = modules.slice(1).map((module) => module.uri);
    if (replaced === undefined) return { libraries, dropped: [] };
    const isKept = (name: string) => folder.own.exports.has(name) || (name === 'root' && isPlainTerm(source.text));
    const dropped = await files.use(
      replaced,
      'verified',
      ({ findings, structure: { programs } }) =>
        isValid(findings) ? programs?.exports.map(({ name }) => name).filter((name) => !isKept(name)) : undefined,
      signal,
    );
    return { libraries, dropped };
  });
}
