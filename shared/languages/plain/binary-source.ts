// The minimalist binary notation: an expression in preorder, with 0 for an application and 1 for the leaf.
import { counted } from '../../bytes/quantity';
import { DagBuilder } from '../../calculus/dag-builder';
import { TermBuilder, type Closed } from '../../calculus/term-builder';
import { closedDefinition, moduleWith, type Module } from '../module';
import type { SourceError } from '../tree/syntax/source-error';

/** No valid ternary is like this: there a 0 at the start is the whole tree, and a 1 needs a child. */
export function looksBinary(text: string): boolean {
  return /^\s*(1\s*$|0)/.test(text) && text.includes('1') && !/[^01\s]/.test(text);
}

export function readBinarySource(text: string): Module {
  const error = errorIn(text);
  if (error) return moduleWith([], [error]);
  const builder = new TermBuilder();
  const terms: Closed[] = [];
  for (let at = text.length - 1; at >= 0; at--) {
    if (text[at] === '1') terms.push(DagBuilder.LEAF);
    else if (text[at] === '0') terms.push(builder.apply(terms.pop()!, terms.pop()!));
  }
  builder.finish();
  return moduleWith([closedDefinition(undefined, text.search(/\S/), builder.toTerm(terms[0]!))]);
}

function errorIn(text: string): SourceError | undefined {
  const end = text.trimEnd().length;
  let missing = 1;
  for (let at = 0; at < end; at++) {
    if (text[at] !== '0' && text[at] !== '1') continue;
    if (missing === 0) {
      const message = 'This is neither ternary nor minimalist binary. As binary, it is complete before this digit.';
      return { offset: at, length: end - at, message };
    }
    missing += text[at] === '0' ? 1 : -1;
  }
  if (missing === 0) return undefined;
  const message = `This is neither ternary nor minimalist binary. As binary, it ends early: ${counted(missing, 'more subterm')} must follow.`;
  return { offset: end - 1, length: 1, message };
}
