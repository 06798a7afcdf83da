import { HoverRequest, MarkupKind } from 'vscode-languageserver';
import { cardFor, type Card } from '../../../shared/inspection/card';
import { trailAlong, trailAround, trailAt, type Trail } from '../../../shared/inspection/locate';
import type { Context } from '../context';
import { answerIn } from '../coordinates';
import type { Snapshot } from '../files/snapshot';
import { cardMarkdown } from '../markdown';

/** One card serves as standard hover, and in the editor's hover and detail pane. */
export function provideHover(context: Context): void {
  const { router, channel, files, workspace } = context;
  const cardOf = ({ uri, structure, findings }: Snapshot, trail: Trail): Card =>
    cardFor(structure, trail, findings, (hash) => workspace.namesElsewhere(hash, uri));

  router.answer(HoverRequest.type, ({ textDocument: { uri }, position }) =>
    answerIn(context, uri, ({ snapshot, coordinates }) => {
      const trail = coordinates.trailAt(position);
      if (!trail) return null;
      const range = coordinates.rangeOf(trail.field);
      const isAround = range.start.line <= position.line && position.line <= range.end.line;
      return {
        contents: { kind: MarkupKind.Markdown, value: cardMarkdown(cardOf(snapshot, trail)) },
        range: isAround ? range : undefined,
      };
    }),
  );

  channel.answer('card', (params) =>
    files.use(params.uri, 'loaded', (snapshot) => {
      const { fields } = snapshot.structure;
      const trail =
        'path' in params
          ? trailAlong(fields, params.path)
          : (trailAround(fields, params.range) ?? trailAt(fields, params.range.offset));
      return trail ? cardOf(snapshot, trail) : null;
    }),
  );
}
