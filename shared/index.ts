// The library: what `import … from 'arboricx'` gives. docs/library.md is its manual. All of it is released, so keep it small.
export { decompile, diff, pack, repair } from './library/authoring';
export {
  ArboricxError,
  ArgumentError,
  InvalidBundleError,
  LimitError,
  ShapeError,
  SourceError,
  UnknownExportError,
} from './library/errors';
export { open, Program, type Argument } from './library/program';
export { Tree } from './library/tree';
export type * from './library/types';
export { verify } from './library/verify';
export { calls, profile } from './library/watching';
