import { TermBuilder } from '../../calculus/term-builder';
import { closedDefinition, moduleWith, type Module } from '../module';
import { buildTernary } from '../tree/syntax/literals';
import { catchFault } from '../tree/syntax/source-error';
import { looksBinary, readBinarySource } from './binary-source';

/** Minimalist binary is read here too, since the start of a long text need not show which of the two it is. */
export function readTernarySource(text: string): Module {
  if (looksBinary(text)) return readBinarySource(text);
  const offset = /^\s*(0t)?/.exec(text)![0].length;
  const builder = new TermBuilder();
  const read = catchFault(() => ({ root: buildTernary(builder, text.slice(offset), offset) }));
  if ('error' in read) return moduleWith([], [read.error]);
  builder.finish();
  return moduleWith([closedDefinition(undefined, offset, builder.toTerm(read.root))]);
}
