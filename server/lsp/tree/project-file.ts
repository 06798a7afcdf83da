import { URI, Utils } from 'vscode-uri';
import type { ByteRange } from '../../../shared/bytes/range';
import { printable } from '../../../shared/bytes/text';
import { NONE } from '../../../shared/calculus/dag';
import type { Library } from '../../../shared/calculus/library';
import type { ListedExport } from '../../../shared/formats/format';
import { moduleWith } from '../../../shared/languages/module';
import { exportsOf, moduleOfLibrary, type ProgramFile } from '../../../shared/program/file';
import { canonicalUri, fileNameOf } from '../../../shared/protocol/uris';
import type { Source } from './source';

/** A file whose names a source can use. */
export interface ProjectFile extends ProgramFile {
  /** Where it is read and changed. For a link to an open file, that is the open file. */
  readonly uri: string;
  /** Changes with its content. */
  readonly id: string;
  /** Undefined for a bundle. */
  readonly source?: Source;
  /** For a bundle: each export's entry, by its place. */
  readonly entries?: readonly ByteRange[];
  /** For a bundle that has been verified. Until then its names are known, and their trees are not. */
  readonly nodeCount?: number;
}

export function folderOf(uri: string): string {
  return Utils.dirname(URI.parse(uri)).toString();
}

function fileAt(uri: string): Pick<ProjectFile, 'uri' | 'id' | 'name' | 'home'> {
  return { uri, id: crypto.randomUUID(), name: printable(fileNameOf(uri)), home: folderOf(uri) };
}

const files = new WeakMap<Source, ProjectFile>();

/** `listedAs` is where the text was found, if that is not its own URI. */
export function sourceFile(source: Source, listedAs = canonicalUri(source.uri)): ProjectFile {
  const known = files.get(source);
  if (known) return known;
  const { uri, id, text, module } = source;
  const file = { ...fileAt(listedAs), ...source.place, uri, id, source, text, module, exports: exportsOf(module) };
  files.set(source, file);
  return file;
}

export function unreadableFile(uri: string, message: string): ProjectFile {
  return { ...fileAt(uri), module: moduleWith([]), exports: [], unreadable: { message } };
}

const NO_TREES = { left: Int32Array.of(NONE), right: Int32Array.of(NONE) };

/** From its manifest alone. */
export function listedBundle(uri: string, listed: readonly ListedExport[]): ProjectFile {
  const module = moduleOfLibrary({ dag: NO_TREES, exports: listed.map(({ name }) => ({ name, node: 0 })) });
  return { ...fileAt(uri), module, exports: exportsOf(module), entries: listed.map(({ range }) => range) };
}

export function verifiedBundle(
  uri: string,
  dag: Library['dag'],
  exports: readonly { name: string; node: number; range: ByteRange }[],
): ProjectFile {
  const module = moduleOfLibrary({ dag, exports });
  const entries = exports.map(({ range }) => range);
  return { ...fileAt(uri), module, exports: exportsOf(module), entries, nodeCount: dag.left.length };
}
