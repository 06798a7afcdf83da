import { DocumentSymbolRequest, SymbolKind, type DocumentSymbol, type Range } from 'vscode-languageserver';
import { contains, endOf, type ByteRange } from '../../../shared/bytes/range';
import { printable, withoutIcons } from '../../../shared/bytes/text';
import type { Field } from '../../../shared/inspection/field';
import type { Context } from '../context';
import { answerIn, type Place } from '../coordinates';

export const MAX_SYMBOLS = 1000;
/** A longer list is entries, not an outline. */
const MAX_OUTLINED_CHILDREN = 40;

export function provideSymbols(context: Context): void {
  const { router } = context;

  router.answer(DocumentSymbolRequest.type, ({ textDocument: { uri } }) => answerIn(context, uri, outline));
}

function outline({ snapshot: { structure }, coordinates }: Place): DocumentSymbol[] {
  const symbol = (
    name: string,
    kind: SymbolKind,
    bytes: ByteRange,
    detail?: string,
    children: DocumentSymbol[] = [],
  ): DocumentSymbol => {
    const selectionRange = coordinates.rangeOf(bytes);
    const last = coordinates.rangeOf({ offset: endOf(bytes) - 1, length: 1 });
    const range: Range = {
      start: selectionRange.start,
      end: last.end.line > selectionRange.end.line ? last.end : selectionRange.end,
    };
    return { name, kind, detail, range, selectionRange, children };
  };
  const exports = structure.programs?.exports.slice(0, MAX_SYMBOLS) ?? [];

  const fieldSymbols = (fields: Field['children'], depth: number): DocumentSymbol[] => {
    if (!fields || (depth > 0 && fields.length > MAX_OUTLINED_CHILDREN) || depth > 1) return [];
    return Array.from({ length: Math.min(fields.length, MAX_SYMBOLS) }, (_, index) => fields.at(index)!)
      .filter(({ name, length }) => length > 0 && !name.startsWith('['))
      .map((field) => {
        const inside = fieldSymbols(field.children, depth + 1);
        const own =
          inside.length > 0 || field.compact ? [] : exports.filter(({ range }) => contains(field, range.offset));
        const children = [
          ...inside,
          ...own.map(({ name, range }) => symbol(symbolName(name), SymbolKind.Function, range)),
        ];
        return symbol(
          field.name,
          depth === 0 ? SymbolKind.Namespace : SymbolKind.Field,
          field,
          field.value ?? field.note,
          children,
        );
      });
  };
  return fieldSymbols(structure.fields, 0);
}

/** VS Code refuses a blank name, and draws `$(name)` as an icon. */
export function symbolName(name: string): string {
  return name.trim() === '' ? JSON.stringify(name) : withoutIcons(printable(name, 200));
}
