import { CodeLensRequest, type CodeLens } from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import type { Dag } from '../../../shared/calculus/dag';
import { childrenFirst } from '../../../shared/calculus/walk';
import { typeName } from '../../../shared/languages/tree/syntax/names';
import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { isValid } from '../../../shared/inspection/finding';
import { placesByDefault, type Structure } from '../../../shared/inspection/structure';
import type { DefinitionAction, SourceView } from '../../../shared/protocol/source-view';
import { fileNameOf, isSourceView, sourceOf } from '../../../shared/protocol/uris';
import type { JobOutput } from '../../jobs/jobs';
import type { Context } from '../context';
import { programsIn, type Snapshot } from '../files/snapshot';
import { librariesAround } from '../tree/libraries';
import type { Projects } from '../tree/projects';
import { MAX_SYMBOLS } from './symbols';

const LENS_TITLES: Record<DefinitionAction, string> = { run: '$(play) Run', bytes: 'Bytes', graph: 'Graph' };

const MAX_LISTED_STRINGS = 500;
const LONGEST_LISTED = 300;
const MAX_LISTED_USERS = 8;

type Decompiled = SourceView & Pick<JobOutput<'source'>, 'strings'>;

/** A bundle as source, for reading and for comparing. Navigation in the text is that of any source. */
export function provideSourceView(context: Context, projects: Projects): void {
  const { platform, router, channel, files } = context;
  const views = new WeakMap<Structure, Promise<{ fingerprint: string; view: Decompiled }>>();

  async function decompile(snapshot: Snapshot, known?: { fingerprint: string; view: Decompiled }) {
    const programs = programsIn(snapshot);
    const libraries = await librariesAround(context, projects, snapshot.uri);
    if (libraries.fingerprint === known?.fingerprint) return known;
    const exports = programs.exports.map(({ name, node }) => ({ name, node }));
    const input = { dag: programs.dag, exports, shown: placesByDefault(programs), lenders: await libraries.inputs() };
    const { definitions, ...rest } = await platform.runJob('source', input, { signal: snapshot.signal });
    const shown = definitions.map(({ name, line, place, node }) => ({
      name,
      line,
      ...(place !== undefined && { exportName: exports[place]!.name, expression: typeName(exports[place]!.name) }),
      origin: node === undefined ? undefined : { node, range: programs.entryOf(node) },
    }));
    return { fingerprint: libraries.fingerprint, view: { ...rest, definitions: shown } };
  }

  /** The text, its lenses and its strings must agree, so a change in a library shows only when it is asked for. */
  async function viewOf(snapshot: Snapshot, isFresh = false): Promise<Decompiled> {
    const { structure } = snapshot;
    let latest = views.get(structure);
    if (!latest || isFresh) {
      latest = latest ? latest.then((known) => decompile(snapshot, known)) : decompile(snapshot);
      views.set(structure, latest);
      latest.catch(() => views.delete(structure));
    }
    return (await latest).view;
  }

  channel.answer('source', ({ uri, isFresh, node }, { signal }) => {
    async function answer(snapshot: Snapshot) {
      const { text, definitions, tables } = await viewOf(snapshot, isFresh);
      const holder = node === undefined ? undefined : holderOf(node, definitions, programsIn(snapshot).dag);
      return { text, definitions, tables, holder };
    }
    return files.use(uri, 'verified', answer, signal);
  });

  channel.answer('strings', async ({ uri, filter }, { signal }) => {
    const { strings } = await files.use(uri, 'verified', (snapshot) => viewOf(snapshot), signal);
    const matching = strings.filter(({ text }) => text.toLowerCase().includes(filter.toLowerCase()));
    const rows = matching.slice(0, MAX_LISTED_STRINGS).map(({ text, usedBy }) => ({
      literal: `"${printable(text.replace(/["\\]/g, '\\$&'), LONGEST_LISTED)}"`,
      usedBy: usedBy.slice(0, MAX_LISTED_USERS),
      moreUsers: Math.max(0, usedBy.length - MAX_LISTED_USERS),
    }));
    return { rows, matching: matching.length, total: strings.length };
  });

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

function holderOf(node: number, definitions: SourceView['definitions'], dag: Dag): string | undefined {
  const names = new Map(definitions.toReversed().flatMap(({ name, origin }) => (origin ? [[origin.node, name]] : [])));
  const holders = new Set([node]);
  for (const part of childrenFirst(dag, [...names.keys()]) ?? []) {
    if (holders.has(dag.left[part]!) || holders.has(dag.right[part]!)) holders.add(part);
    if (holders.has(part) && names.has(part)) return names.get(part);
  }
  return undefined;
}

/** A lens names its definition, since VS Code may keep it after the lines have moved. */
function lensesOf(uri: string, { definitions }: SourceView, canRun: boolean): CodeLens[] {
  const actions: DefinitionAction[] = canRun ? ['run', 'bytes', 'graph'] : ['bytes', 'graph'];
  return definitions
    .filter(({ exportName }) => exportName !== undefined)
    .slice(0, MAX_SYMBOLS)
    .flatMap(({ name, line }) =>
      actions.map((action) => ({
        range: { start: { line, character: 0 }, end: { line, character: 1 } },
        command: { title: LENS_TITLES[action], command: 'arboricx.openDefinition', arguments: [uri, name, action] },
      })),
    );
}
