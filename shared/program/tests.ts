// Runs the expect tests of sources.
import { toHex } from '../bytes/hex';
import type { Sha256 } from '../bytes/sha256';
import type { Tree } from '../calculus/dag';
import { describeLimit } from '../calculus/limit-text';
import type { LimitName, Limits } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { apply, treeTerm, type Term } from '../calculus/term';
import { DataReader } from '../calculus/values/data-reader';
import { filesOf } from '../calculus/values/files';
import { MAX_PRINTED_LENGTH, print } from '../calculus/values/print';
import { preview } from '../calculus/values/readings';
import type { Host } from '../formats/format';
import { asCompared, asRecorded, type ExpectTest } from '../languages/expect-tests';
import type { Definition } from '../languages/module';
import type { ParsedSource } from '../languages/parsed-source';
import { compileAhead } from './compile-ahead';
import { explain } from './faults';
import { placeIn, type ProgramFile } from './file';
import type { AnyInput } from './input';
import { Lenders } from './lenders';
import { Linker } from './link';
import { LinkedProgram } from './linked-program';
import { readFiles } from './open';
import { haveEqualValues } from './same-value';
import { entriesOf, recordedFor, testsOf } from './test-cases';

/** A result is a file only under such a name, which is also safe as a path. */
const FILE_NAME = /^(?=.{3,255}$)[a-zA-Z0-9][\w.-]*\.[a-zA-Z0-9]+$/;

/** Which test of which input. */
export interface TestPlace {
  readonly input: number;
  readonly index: number;
}

export interface TestOutcome extends TestPlace {
  /** Whether `actual` is what is recorded. The caller must still compare the file. */
  readonly isAsRecorded: boolean;
  /** Undefined where there is an error. */
  readonly actual?: string;
  /** What to record, where that differs from `actual` in carriage returns. */
  readonly exact?: string;
  readonly error?: string;
  readonly file?: { readonly name: string; readonly content: Uint8Array };
  readonly milliseconds: number;
}

export interface TestOrder {
  readonly inputs: readonly AnyInput[];
  readonly tests: readonly TestPlace[];
  readonly limits: Limits;
  /** A test that takes more steps is put off until all others have had their turn, so that an endless one holds up none. */
  readonly quickSteps?: number | undefined;
  /** The index of the next test that nobody has taken. In shared memory, several workers draw from one list. */
  readonly next: Int32Array;
}

export async function runTests(
  { inputs, tests, limits, quickSteps = Infinity, next }: TestOrder,
  host: Host,
  report: (outcome: TestOutcome) => void,
): Promise<void> {
  const linker = new Linker(await readFiles(inputs, 0, host));
  const entries = tests.flatMap(({ input, index }) =>
    entriesOf(linker.lenders.files[input]!, testsOf(linker.lenders.files[input]!)[index]!),
  );
  compileAhead(linker, entries);
  /** False, with nothing reported, if it takes more steps than these but may stay within the limit. */
  function tryTest(place: TestPlace, maxSteps: number): boolean {
    const started = performance.now();
    const file = linker.lenders.files[place.input]!;
    let outcome;
    try {
      outcome = runTest(file, testsOf(file)[place.index]!, linker, { ...limits, maxSteps }, host.sha256);
    } catch (thrown) {
      if (!(thrown instanceof NoResult)) throw thrown;
      if (thrown.limit === 'maxSteps' && maxSteps < limits.maxSteps) return false;
      outcome = { isAsRecorded: false, error: thrown.message };
    }
    report({ ...place, ...outcome, milliseconds: performance.now() - started });
    return true;
  }
  const putOff: TestPlace[] = [];
  for (let place; (place = tests[Atomics.add(next, 0, 1)]);)
    if (!tryTest(place, Math.min(quickSteps, limits.maxSteps))) putOff.push(place);
  for (const place of putOff) tryTest(place, limits.maxSteps);
}

class NoResult extends Error {
  constructor(
    message: string,
    readonly limit?: LimitName,
  ) {
    super(message);
  }
}

function runTest(
  file: ProgramFile,
  test: ExpectTest,
  linker: Linker,
  limits: Limits,
  sha256: Sha256,
): Pick<TestOutcome, 'isAsRecorded' | 'actual' | 'exact' | 'file'> {
  const termOf = (definition: Definition): Term => {
    const linked = linker.termOf({ file, definition });
    if ('term' in linked) return linked.term;
    const { offset, message } = explain(linked.fault, linker.lenders);
    throw new NoResult(`${placeIn(linked.fault.file, offset)}: ${message}`);
  };
  const valueOf = (term: Term): Tree => {
    const outcome = normalize(term, limits);
    if (outcome.kind === 'limit')
      throw new NoResult(`The test reached ${describeLimit(outcome.limit, limits)}.`, outcome.limit);
    return outcome.tree;
  };
  const expected = recordedFor(file, test);
  const value = valueOf(termOf(test.definition));
  const written = fileIn(value);
  if (written) {
    const actual = `${written.name} sha256:${toHex(sha256.digest(written.content))}`;
    return { actual, file: written, isAsRecorded: actual === expected };
  }
  const { renderer: rendererName } = (file.module as ParsedSource).language;
  if (rendererName !== undefined) {
    const shown = test.renderer ? valueOf(apply(termOf(test.renderer), treeTerm(value))) : value;
    const text = new DataReader(shown.dag, MAX_PRINTED_LENGTH, true).string(shown.root);
    if (text?.complete) {
      const exact = asRecorded(text.value);
      const actual = asCompared(exact);
      return { actual, ...(exact !== actual && { exact }), isAsRecorded: actual === expected };
    }
    throw new NoResult(
      `The result is not a string: it is ${preview(shown, 60)}. A ${rendererName} above the test turns it into one.`,
    );
  }
  const printed = print(value, 'auto');
  if ('refusal' in printed) throw new NoResult(printed.refusal);
  const actual = asRecorded(printed.text);
  return {
    actual,
    isAsRecorded: actual === expected || (expected !== undefined && spells(expected, value, file, linker.lenders)),
  };
}

/** One tree has many spellings, such as 0, false and [], and a person may have recorded any. */
function spells(expression: string, value: Tree, file: ProgramFile, { files }: Lenders): boolean {
  const compiled = new LinkedProgram(new Lenders([file, ...files.filter((other) => other !== file)])).compile(
    expression,
  );
  return 'term' in compiled && haveEqualValues(compiled.term, treeTerm(value));
}

function fileIn(tree: Tree): TestOutcome['file'] {
  const { left, right } = tree.dag;
  const labels = left[tree.root]!;
  const name =
    right[tree.root]! >= 0 && right[labels]! >= 0
      ? new DataReader(tree.dag, 256, true).string(left[labels]!)
      : undefined;
  const files = name?.complete && FILE_NAME.test(name.value) ? filesOf(tree) : undefined;
  return Array.isArray(files) && files[0]?.name === name!.value
    ? { name: name!.value, content: files[0].content }
    : undefined;
}
