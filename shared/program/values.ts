// Arguments into a run, and a result out of it.
import type { Term } from '../calculus/term';
import { TermBuilder } from '../calculus/term-builder';
import { buildString } from '../languages/tree/syntax/literals';

export { NOTATIONS, print, stringValue } from '../calculus/values';
export { bytesOf, filesOf, looksLikeFiles } from '../calculus/values/files';
export { INPUT_READINGS, inputTree, MAX_INPUT_BYTES, type InputReading } from '../calculus/values/input';
export { spellName } from '../languages/tree/syntax/names';

export function stringTerm(text: string): Term {
  const builder = new TermBuilder();
  return builder.toTerm(buildString(builder, text));
}
