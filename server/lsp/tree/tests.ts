import { URI, Utils } from 'vscode-uri';
import { toBase64 } from '../../../shared/bytes/base64';
import { equalBytes } from '../../../shared/bytes/compare';
import { encodeUtf8 } from '../../../shared/bytes/text';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { recording } from '../../../shared/languages/expect-tests';
import type { Entry } from '../../../shared/program/file';
import { isStandard } from '../../../shared/program/standard-file';
import { entriesOf, labelOf, OUTPUT_FOLDER, recordedFor, testsOf } from '../../../shared/program/test-cases';
import type { TestOutcome } from '../../../shared/program/tests';
import type { ChosenTest, ListedTest } from '../../../shared/protocol/tests';
import { spreadTests } from '../../jobs/spread';
import type { Context } from '../context';
import { fingerprintsOf } from './fingerprints';
import type { Project } from './project';
import type { ProjectFile } from './project-file';
import type { Projects } from './projects';

const MAX_TESTS_A_FILE = 10_000;
/** Some tens of milliseconds. */
const QUICK_STEPS = 4_000_000;

interface Planned extends ChosenTest {
  readonly file: ProjectFile;
  readonly index: number;
  readonly entries: Entry[];
  readonly expected: string | undefined;
  readonly fingerprint: string;
  readonly isChanged: boolean;
}

/** The expect tests of the workspace, as they stand in the editor. */
export function testSources(context: Context, projects: Projects): void {
  const { channel, platform, sources } = context;

  /** A test that is no longer there is left out. */
  async function plan(chosen: readonly ChosenTest[]): Promise<{ project: Project; planned: Planned[] } | undefined> {
    const uris = [...new Set(chosen.map(({ uri }) => uri))];
    if (uris.length === 0) return undefined;
    const project = await projects.around(await Promise.all(uris.map((uri) => projects.fileAt(uri))));
    const places = new Map(
      uris.map((uri, i) => [uri, { file: project.files[i]!, ids: listed(project.files[i]!).map(({ id }) => id) }]),
    );
    const found = chosen.flatMap((test) => {
      const { file, ids } = places.get(test.uri)!;
      const index = ids.indexOf(test.id);
      const expect = testsOf(file)[index];
      return expect
        ? { ...test, file, index, entries: entriesOf(file, expect), expected: recordedFor(file, expect) }
        : [];
    });
    const fingerprints = fingerprintsOf(
      found.flatMap(({ entries }) => entries),
      project.linker,
      platform.sha256,
    );
    const compilers = await project.compilerIds();
    const planned = found.map((test) => {
      const fingerprint = JSON.stringify([
        test.entries.map(({ definition }) => fingerprints.get(definition)),
        compilers,
        digestOf(test.expected),
      ]);
      return { ...test, fingerprint, isChanged: fingerprint !== test.fingerprint };
    });
    return { project, planned };
  }

  const digestOf = (text: string | undefined) =>
    text === undefined || toBase64(platform.sha256.digest(encodeUtf8(text)));

  async function staleOutput(
    { uri }: ProjectFile,
    { file }: TestOutcome,
  ): Promise<{ uri: string; base64: string } | undefined> {
    if (!file) return undefined;
    const output = Utils.joinPath(Utils.dirname(URI.parse(uri)), OUTPUT_FOLDER, file.name).toString();
    const stored = await sources.read(output).catch(() => undefined);
    return stored && equalBytes(stored, file.content) ? undefined : { uri: output, base64: toBase64(file.content) };
  }

  channel.answer('listTests', async ({ known, hasMoved }) =>
    (await projects.allSources(hasMoved ? 'new' : 'any'))
      .filter((file) => testsOf(file).length > 0)
      .map((file) => ({
        uri: file.uri,
        version: file.id,
        ...(known[file.uri] !== file.id && { tests: listed(file) }),
      })),
  );

  channel.answer('changedTests', async ({ tests }) =>
    ((await plan(tests))?.planned ?? []).filter(({ isChanged }) => isChanged).map(({ uri, id }) => ({ uri, id })),
  );

  channel.answer('runTests', async ({ run, tests, limits }, { signal }) => {
    const { project, planned = [] } = (await plan(tests)) ?? {};
    if (!project || planned.length === 0) return null;
    const entries = planned.flatMap((test) => test.entries);
    // Each worker parses all that it is given.
    const files = [
      ...new Set([...project.linker.reach(entries)!.values()].map(({ file }) => file as ProjectFile)),
    ].filter((file) => !isStandard(file));
    const inputs = await project.inputs(context, files, { entries, signal });
    const places = planned.map(({ file, index }) => ({ input: files.indexOf(file), index }));
    const byPlace = new Map(places.map(({ input, index }, i) => [`${input} ${index}`, planned[i]!]));
    const reports: Promise<void>[] = [];
    const report = async (outcome: TestOutcome) => {
      const { input, index, actual, error, isAsRecorded, milliseconds } = outcome;
      const { uri, id, file, fingerprint, expected } = byPlace.get(`${input} ${index}`)!;
      const output = await staleOutput(file, outcome);
      const isOurTranslation = file.namespace !== undefined && inputs[input]!.compiler === undefined;
      const passed = isAsRecorded && !output;
      const shown = passed ? {} : { expected, actual, error, output };
      channel.notify('testResult', {
        run,
        result: { uri, id, fingerprint, passed, milliseconds, isOurTranslation, ...shown },
      });
    };
    const order = { inputs, tests: places, limits: { ...DEFAULT_LIMITS, ...limits }, quickSteps: QUICK_STEPS };
    await spreadTests(order, platform, (outcome) => reports.push(report(outcome)), signal);
    await Promise.all(reports);
    return null;
  });

  channel.answer('recordResult', async ({ uri, id, actual }) => {
    const file = await projects.fileAt(uri);
    const { source } = file;
    const test = testsOf(file)[listed(file).findIndex((other) => other.id === id)];
    if (!source || !test) throw new Error('That test has changed since it ran. Run it again.');
    return recording(source.text, test, actual, source.map.language).map((edit) => ({
      range: source.rangeOf(edit),
      newText: edit.text,
    }));
  });

  channel.answer('translation', async ({ uri }) => {
    const { home, namespace } = await projects.fileAt(uri);
    return namespace === undefined
      ? null
      : { root: home!, namespace, compiler: (await projects.compilers.of(home!))?.uri };
  });
}

function listed(file: ProjectFile): ListedTest[] {
  const counts = new Map<string, number>();
  return testsOf(file)
    .slice(0, MAX_TESTS_A_FILE)
    .map((test) => {
      const label = labelOf(file, test);
      counts.set(label, (counts.get(label) ?? 0) + 1);
      return { id: `${counts.get(label)!} ${label}`, label, range: file.source!.rangeOf(test.span) };
    });
}
