import { DefinitionRequest, ReferencesRequest, type Location } from 'vscode-languageserver';
import type { ByteRange } from '../../../shared/bytes/range';
import { siblingUri } from '../../../shared/protocol/uris';
import { gridRange } from '../../../shared/protocol/grid';
import type { Context } from '../context';
import { answerIn } from '../coordinates';

export const MAX_REFERENCES = 1000;

export function provideNavigation(context: Context): void {
  const { router } = context;

  router.answer(DefinitionRequest.type, ({ textDocument: { uri }, position }) =>
    answerIn(context, uri, ({ snapshot, coordinates, locate }): Location | null => {
      const field = coordinates.trailAt(position)?.field;
      if (!field) return null;
      const { target } = field;
      if (target && 'sibling' in target)
        return { uri: siblingUri(snapshot.uri, target.sibling), range: gridRange({ offset: 0, length: 0 }) };
      const { programs } = snapshot.structure;
      const node = programs?.nodeAt(field.offset);
      const range = target ?? (node === undefined ? undefined : programs?.entryOf(node));
      return range ? locate(range) : null;
    }),
  );

  router.answer(ReferencesRequest.type, ({ textDocument: { uri }, position, context: { includeDeclaration } }) =>
    answerIn(context, uri, ({ snapshot, coordinates, locate }) => {
      const { programs } = snapshot.structure;
      const field = coordinates.trailAt(position)?.field;
      const node = field && programs?.nodeAt(field.offset);
      if (!programs || node === undefined) return null;
      const declaration: ByteRange[] = includeDeclaration ? [programs.entryOf(node)] : [];
      const places = [...declaration, ...programs.mentionsOf(node), ...programs.parentsOf(node, MAX_REFERENCES)];
      // In a cut listing, many places fall on the one line that marks the cut.
      const locations = new Map(
        places
          .slice(0, MAX_REFERENCES)
          .map(locate)
          .map((location) => [JSON.stringify(location.range), location]),
      );
      return [...locations.values()];
    }),
  );
}
