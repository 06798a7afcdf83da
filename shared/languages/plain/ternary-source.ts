import { buildTernary } from '../tree/syntax/literals';
import { catchFault } from '../tree/syntax/source-error';
import { TermBuilder } from '../../calculus/term-builder';
import type { SourceReader } from '../module';

export const readTernarySource: SourceReader = (text, settle) => {
  const offset = /^\s*(0t)?/.exec(text)![0].length;
  const builder = new TermBuilder();
  const read = catchFault(() => ({ root: buildTernary(builder, text.slice(offset), offset) }));
  if ('error' in read) return [read.error];
  builder.finish();
  settle({ name: undefined, offset, term: builder.toTerm(read.root) });
  return [];
};
