import { CodeLensRequest, type CodeLens } from 'vscode-languageserver';
import { typeName } from '../../../shared/languages/tree/syntax/names';
import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { isValid } from '../../../shared/inspection/finding';
import { placesByDefault, type Structure } from '../../../shared/inspection/structure';
import type { DefinitionAction, SourceView } from '../../../shared/protocol/source-view';
import { fileNameOf, isSourceView, sourceOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { programsIn, type Snapshot } from '../files/snapshot';
import { MAX_SYMBOLS } from './symbols';

const LENS_TITLES: Record<DefinitionAction, string> = { run: '$(play) Run', bytes: 'Bytes', graph: 'Graph' };

/** A bundle as source, for reading and for comparing. Navigation in the text is that of any source. */
export function provideSourceView({ platform, router, channel, files }: Context): void {
  const views = new WeakMap<Structure, Promise<SourceView>>();

  async function read(snapshot: Snapshot): Promise<SourceView> {
    const programs = programsIn(snapshot);
    const exports = programs.exports.map(({ name, node }) => ({ name, node }));
    const input = { dag: programs.dag, exports, shown: placesByDefault(programs) };
    const { text, definitions } = await platform.runJob('source', input, { signal: snapshot.signal });
    return {
      text,
      definitions: definitions.map(({ line, place, node }) => ({
        line,
        ...(place !== undefined && { exportName: exports[place]!.name, expression: typeName(exports[place]!.name) }),
        origin: node === undefined ? undefined : { node, range: programs.entryOf(node) },
      })),
    };
  }

  function viewOf(snapshot: Snapshot): Promise<SourceView> {
    const { structure } = snapshot;
    let view = views.get(structure);
    if (!view) {
      views.set(structure, (view = read(snapshot)));
      view.catch(() => views.delete(structure));
    }
    return view;
  }

  channel.answer('source', ({ uri }, { signal }) => files.use(uri, 'verified', viewOf, signal));

  channel.answer('readingContent', ({ uri }, scope) =>
    files.useFor(scope, uri, 'loaded', ({ bytes, registration }, options) => {
      if (registration !== BUNDLE_FORMAT) throw new Error(`${fileNameOf(uri)}: ${notABundle(registration)}.`);
      return platform.runJob('readingContent', { bytes }, options);
    }),
  );

  router.answer(CodeLensRequest.type, ({ textDocument: { uri } }) => {
    if (!isSourceView(uri)) return null;
    const lenses = async (snapshot: Snapshot) => lensesOf(uri, await viewOf(snapshot), isValid(snapshot.findings));
    // The text says what is wrong.
    return files.use(sourceOf(uri), 'verified', lenses).catch(() => []);
  });
}

function lensesOf(uri: string, { definitions }: SourceView, canRun: boolean): CodeLens[] {
  const actions: DefinitionAction[] = canRun ? ['run', 'bytes', 'graph'] : ['bytes', 'graph'];
  return definitions
    .filter(({ exportName }) => exportName !== undefined)
    .slice(0, MAX_SYMBOLS)
    .flatMap(({ line }) =>
      actions.map((action) => ({
        range: { start: { line, character: 0 }, end: { line, character: 1 } },
        command: { title: LENS_TITLES[action], command: 'arboricx.openDefinition', arguments: [uri, line, action] },
      })),
    );
}
