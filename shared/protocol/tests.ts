// The messages of the Test Explorer.
import type { Limits } from '../calculus/limits';
import type { TextPosition } from './grid';

interface TextRange {
  readonly start: TextPosition;
  readonly end: TextPosition;
}

export interface ListedTest {
  /** Within its file. It stays while the expression does. */
  readonly id: string;
  readonly label: string;
  readonly range: TextRange;
}

export interface TestFile {
  readonly uri: string;
  /** Changes with its text. */
  readonly version: string;
  /** Left out if the client has this version. */
  readonly tests?: readonly ListedTest[];
}

export interface ChosenTest {
  readonly uri: string;
  readonly id: string;
  /** That of its last result. */
  readonly fingerprint?: string | undefined;
}

export interface TestResult {
  readonly uri: string;
  readonly id: string;
  /** Of its recorded result, and of all the code that it uses. */
  readonly fingerprint: string;
  readonly passed: boolean;
  readonly milliseconds: number;
  readonly expected?: string | undefined;
  /** Undefined where there is an error. */
  readonly actual?: string | undefined;
  readonly error?: string | undefined;
  /** The file that it gives, if the stored one is missing or differs. */
  readonly output?: { readonly uri: string; readonly base64: string } | undefined;
  /** It is of a `.lamb` file, and no compiler of the project made it. */
  readonly isOurTranslation: boolean;
}

export interface TestRequests {
  /** Every file that has tests. `known` has the versions that the client has, by URI. `hasMoved` if files may have come or gone. */
  listTests: { params: { known: Record<string, string>; hasMoved: boolean }; result: TestFile[] };
  /** Of these, those whose fingerprint is now another. */
  changedTests: { params: { tests: ChosenTest[] }; result: ChosenTest[] };
  /** Each result comes as a notification with this `run`. */
  runTests: { params: { run: number; tests: ChosenTest[]; limits?: Partial<Limits> }; result: null };
  /** The edits that record a result. */
  recordResult: {
    params: { uri: string; id: string; actual: string };
    result: { range: TextRange; newText: string }[];
  };
  /** Where a `.lamb` file's namespaces are counted from, and the compiler that translates it, if the project has one. */
  translation: {
    params: { uri: string };
    result: { root: string; namespace: string; compiler?: string | undefined } | null;
  };
}
