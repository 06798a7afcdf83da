// The messages between the extension and an editor's webview.
import type { ByteRange } from '../bytes/range';
import type { LimitName } from '../calculus/limits';
import type { FieldPath } from '../inspection/locate';
import type { DefinitionPlace } from './calls';
import type { FileState } from './file-state';
import type { CopyForm, FileRequests } from './server';

/** The requests that the extension passes on to the server. */
export const VIEW_REQUESTS = [
  'page',
  'rows',
  'locate',
  'rowOf',
  'card',
  'findMatch',
  'matchesIn',
  'exportRows',
  'strings',
  'gists',
  'measure',
  'graph',
  'nodeAt',
  'checkExpression',
  'evaluate',
  'itinerary',
  'steps',
  'calls',
  'callExpression',
  'printResult',
  'previewFile',
] as const satisfies (keyof FileRequests)[];
export type ViewRequest = (typeof VIEW_REQUESTS)[number];

export type SideTab = 'structure' | 'graph' | 'exports' | 'strings';
export type Column = 'hex' | 'text';

/** What the user asks for in the webview and only the extension can do. */
export type ViewAction =
  | { type: 'overwrite'; offset: number; bytes: number[] }
  | { type: 'paste'; selection: ByteRange; text: string; column: Column }
  | { type: 'toggleEditing' }
  | { type: 'saveAs' }
  | { type: 'discardEdits' }
  | { type: 'copy'; form: CopyForm }
  | { type: 'copyText'; text: string }
  | { type: 'remedy'; id: string }
  | { type: 'openPart'; path: FieldPath; name: string }
  | { type: 'openSibling'; name: string }
  /** The editor has no more jumps of its own to retrace. */
  | { type: 'navigate'; direction: 'back' | 'forward' }
  | { type: 'preferView'; view: SideTab }
  | { type: 'extract' }
  | { type: 'showSource'; exportName: string }
  /** Without a `name`, the file is named after the bundle, with the `suffix`. */
  | { type: 'saveSvg'; svg: string; name?: string; suffix: string }
  | { type: 'saveResult'; resultId: string }
  | { type: 'saveText'; resultId: string }
  | { type: 'showDefinition'; place: DefinitionPlace }
  | { type: 'saveFile'; resultId: string; index: number; name: string }
  | { type: 'saveFiles'; resultId: string }
  | { type: 'pickFileArgument' }
  | { type: 'raiseLimit'; limit: LimitName; expression: string }
  | { type: 'restartServer' }
  | { type: 'showError'; message: string };

export type FromWebview =
  | ViewAction
  | { type: 'ready' }
  | { type: 'focus'; hasKeyboard: boolean }
  | { type: 'selection'; range: ByteRange; cursor: number }
  | { type: 'request'; id: number; name: ViewRequest; params: object }
  | { type: 'cancel'; id: number };

/** Commands that the webview carries out on its own selection. */
export type ViewCommand =
  | 'back'
  | 'forward'
  | 'nextProblem'
  | 'previousProblem'
  | 'followLink'
  | 'showGraph'
  | 'evaluateNode'
  | 'find'
  | 'findNext'
  | 'findPrevious';

export interface EditState {
  readonly changed: readonly ByteRange[];
  /** Why the bytes cannot be edited, if they cannot. */
  readonly readOnly?: string;
  /** Whether typing and pasting change bytes. */
  readonly isEditing?: boolean;
  /** What something else has done to the stored file, under unsaved edits. */
  readonly conflict?: 'changed' | 'deleted';
}

export type ToWebview =
  | { type: 'state'; state: FileState }
  | { type: 'edits'; edits: EditState }
  | { type: 'preferredView'; view: SideTab }
  /** A link in another file has led here. */
  | { type: 'arrived' }
  | { type: 'reveal'; range: ByteRange; uncoversBytes?: boolean }
  | { type: 'graph'; node: number; name?: string }
  | { type: 'command'; name: ViewCommand }
  | { type: 'evaluate' | 'step' | 'run'; expression: string }
  | { type: 'addArgument'; expression: string }
  | { type: 'response'; id: number; result?: unknown; error?: string }
  | { type: 'progress'; id: number; value: number };
