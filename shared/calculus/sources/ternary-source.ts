import { buildTernary } from '../expression/literals';
import { catchFault } from '../expression/source-error';
import { TermBuilder } from '../term-builder';
import type { SourceReader } from './source';

export const readTernarySource: SourceReader = (text, settle) => {
  const offset = /^\s*(0t)?/.exec(text)![0].length;
  const builder = new TermBuilder();
  const read = catchFault(() => ({ root: buildTernary(builder, text.slice(offset), offset) }));
  if ('error' in read) return [read.error];
  builder.finish();
  settle({ name: undefined, offset, term: builder.toTerm(read.root) });
  return [];
};
