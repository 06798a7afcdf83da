import { DefinitionRequest, DocumentHighlightKind, ReferencesRequest, type Location } from 'vscode-languageserver';
import { placesOf } from '../../../shared/languages/analysis/source-map';
import type { Definition } from '../../../shared/languages/module';
import { gridRange } from '../../../shared/protocol/grid';
import { STANDARD_URI } from '../../../shared/protocol/sources';
import { listingUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { answerIn } from '../coordinates';
import { mentionsOf } from './mentions';
import type { ProjectFile } from './project-file';
import type { Projects } from './projects';

export function navigateSources(context: Context, projects: Projects): void {
  const { connection, router, settings, platform } = context;

  /** Only the extension knows the standard library's own URI. Other clients get the copy on the disk. */
  function reachable(location: Location): Location {
    const isForeign = location.uri === STANDARD_URI && !settings.isExtension;
    return isForeign ? { ...location, uri: platform.standardLibraryCopy ?? location.uri } : location;
  }

  async function locate({ uri, source, entries }: ProjectFile, definition: Definition): Promise<Location | null> {
    const { place, name = '' } = definition;
    if (source)
      return reachable(
        source.locate(source.map.declarationOf(definition)?.declared ?? { start: place, end: place + name.length }),
      );
    const range = entries![place]!;
    // VS Code gives a custom editor no range, so there the way leads into the listing.
    if (settings.isExtension) return answerIn(context, listingUri(uri), (listing) => listing.locate(range));
    return { uri, range: gridRange(range) };
  }

  router.answer(DefinitionRequest.type, async (params) => {
    const found = projects.nameAt(params);
    if (!found) return null;
    const { source, binding } = found;
    if (binding.kind !== 'foreign') return source.locate(binding.declared);
    const lenders = (await projects.of(source, { care: 'quick' })).lendersOf(binding.name);
    const locations = await Promise.all(lenders.map(({ file, definition }) => locate(file, definition)));
    return locations.length > 1 ? locations.filter((location) => location !== null) : locations[0];
  });

  router.answer(ReferencesRequest.type, async (params) => {
    const found = projects.nameAt(params);
    if (!found) return null;
    const seen = new Set<string>();
    const locations: Location[][] = [];
    for (const { source, binding } of (await mentionsOf(found, projects)).mentions) {
      if (seen.size === seen.add(await projects.identityOf(source.uri)).size) continue;
      locations.push(
        (params.context.includeDeclaration ? placesOf(binding) : binding.uses).map((span) => source.locate(span)),
      );
    }
    return locations.flat().map(reachable);
  });

  connection.onDocumentHighlight((params) => {
    const found = projects.nameAt(params);
    if (!found) return null;
    const { source, binding } = found;
    return placesOf(binding).map((span, i) => ({
      range: source.rangeOf(span),
      kind: i === 0 && binding.kind !== 'foreign' ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
  });
}
