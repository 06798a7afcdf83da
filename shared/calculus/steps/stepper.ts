// The steps as the editor shows them. `trace` gives the plain ones of the command line.
import { printable } from '../../bytes/text';
import type { Tree } from '../dag';
import { spellName } from '../../languages/tree/syntax/names';
import type { Library } from '../library';
import type { Term } from '../term';
import { argumentsAt, CallRecogniser } from './call-recogniser';
import { lookAhead } from './lookahead';
import { MAX_TRACE_STEPS } from './index';
import { load, type Loaded } from './load';
import { markedPicture, phrase, type MarkedText, type Style } from './picture';
import {
  halvesOf,
  PLACES,
  Reduction,
  resolve,
  type Focus,
  type Part,
  type Rule,
  type Turn,
  type Variable,
} from './reduction';

/** A function whose source is longer than this goes by its abbreviation. */
const INLINE_LENGTH = 48;
const EXPLANATION_LENGTH = 600;
const EXPLANATION_WIDTH = 56;
const BINDING_LENGTH = 120;
const ARGUMENT_LENGTH = 60;
const STEPS_FOR_AN_ARGUMENT = 20_000;

/** Reads a tree back as source. */
export type Read = (
  tree: Tree,
  options: { maxLength: number; width?: number },
) => {
  readonly kind: 'function' | 'data';
  readonly parameters: readonly string[];
  readonly text: string;
  readonly cut: boolean;
};

export interface StepSummary {
  /** The index of the last step. */
  readonly total: number;
  readonly ended: 'normal-form' | 'limit';
  /** For each export that is called, in the order of their first calls, the steps that call it. */
  readonly calls: readonly { readonly name: string; readonly steps: readonly number[] }[];
}

export interface ExplainedStep {
  readonly index: number;
  readonly term: MarkedText;
  /** The normal form has none. */
  readonly rule?: Rule;
  /** What each of the rule's variables stands for. */
  readonly bindings: readonly ({ readonly variable: Variable } & MarkedText)[];
  /** The export that this step applies, with the values that its arguments will have. */
  readonly call?: MarkedText & { readonly definition: string };
}

/** Its fields have the names that the protocol gives them. */
export interface StepPage {
  readonly stops: readonly ExplainedStep[];
  /** The source of each abbreviation in them. */
  readonly nicknames: Readonly<Record<string, string>>;
}

/** Runs to the end without drawing anything. */
export function summariseSteps(term: Term, library: Library): StepSummary {
  const loaded = load(term, library);
  const recogniser = new CallRecogniser(loaded);
  const calls = new Map<number, number[]>();
  const reduction = new Reduction(loaded.builder, loaded.root);
  for (let index = 0; ; index++) {
    const next = reduction.next();
    if (!next || index === MAX_TRACE_STEPS) {
      return {
        total: index,
        ended: next ? 'limit' : 'normal-form',
        calls: [...calls].map(([node, steps]) => ({ name: nameOf(loaded, node), steps })),
      };
    }
    const called = recogniser.calledAt(reduction.path);
    if (called !== undefined) (calls.get(called) ?? calls.set(called, []).get(called)!).push(index);
    next.reduce();
  }
}

/** The steps of a range, as far as there are any. */
export function stepPage(
  term: Term,
  library: Library,
  read: Read,
  { from, count }: { from: number; count: number },
): StepPage {
  const loaded = load(term, library);
  const explainer = new Explainer(loaded, read);
  const reduction = new Reduction(loaded.builder, loaded.root);
  const steps: ExplainedStep[] = [];
  for (let index = 0; index < from + count && index <= MAX_TRACE_STEPS; index++) {
    const next = reduction.next();
    if (index >= from) steps.push({ index, ...explainer.describe(reduction, next?.rule) });
    if (!next) break;
    next.reduce();
  }
  return { stops: steps, nicknames: explainer.abbreviations };
}

function nameOf({ names }: Loaded, node: number): string {
  return printable(spellName(names.get(node)!), ARGUMENT_LENGTH);
}

class Explainer implements Style {
  readonly abbreviations: Record<string, string> = {};
  private readonly calls: CallRecogniser;
  private readonly inlined = new Map<number, string | undefined>();

  constructor(
    private readonly loaded: Loaded,
    private readonly read: Read,
  ) {
    this.calls = new CallRecogniser(loaded);
  }

  describe({ root, path }: Reduction, rule: Rule | undefined): Omit<ExplainedStep, 'index'> {
    const { loaded } = this;
    const places = PLACES.get(rule) ?? {};
    const follow = (route: readonly Turn[]) =>
      route.reduce((part, turn) => halvesOf(loaded.builder, part)[turn === 'fn' ? 0 : 1], resolve(path.at(-1)!.part));
    return {
      term: markedPicture(loaded, root, path, this, places),
      rule,
      bindings: Object.entries(places).map(([variable, route]) => ({
        variable: variable as Variable,
        ...phrase(loaded, follow(route), this, BINDING_LENGTH),
      })),
      call: rule && this.callAt(path),
    };
  }

  sourceOf(node: number): string | undefined {
    if (!this.inlined.has(node)) {
      const { kind, text, cut } = this.read(this.treeAt(node), { maxLength: INLINE_LENGTH });
      this.inlined.set(node, kind === 'function' && !cut ? `(${text})` : undefined);
    }
    return this.inlined.get(node);
  }

  noteAbbreviation(abbreviation: string, node: number): void {
    this.abbreviations[abbreviation] ??= this.explain(node).text;
  }

  private explain(node: number): ReturnType<Read> {
    return this.read(this.treeAt(node), { maxLength: EXPLANATION_LENGTH, width: EXPLANATION_WIDTH });
  }

  private callAt(path: readonly Focus[]): ExplainedStep['call'] {
    const node = this.calls.calledAt(path);
    if (node === undefined) return undefined;
    const name = nameOf(this.loaded, node);
    const { parameters, text: source } = this.explain(node);
    let call: MarkedText = { text: name, marks: [] };
    for (const argument of argumentsAt(path, parameters.length)) {
      const { text, marks } = this.valueOf(argument);
      const by = call.text.length + 1;
      call = {
        text: `${call.text} ${text}`,
        marks: [...call.marks, ...marks.map((mark) => ({ ...mark, start: mark.start + by, end: mark.end + by }))],
      };
    }
    return { ...call, definition: `${name} = ${source}` };
  }

  private valueOf(part: Part): MarkedText {
    const value = lookAhead(this.loaded.builder, part, STEPS_FOR_AN_ARGUMENT);
    return value === undefined ? { text: '…', marks: [] } : phrase(this.loaded, value, this, ARGUMENT_LENGTH, true);
  }

  private treeAt(root: number): Tree {
    return { dag: this.loaded.builder.dag, root };
  }
}
