import { contains, endOf, type ByteRange } from '../bytes/range';
import type { Field, FieldKind, FieldList } from './field';

/** Child positions, from the top-level list down. */
export type FieldPath = readonly number[];

/** A field, with the fields that lead to it. */
export interface Trail {
  readonly path: FieldPath;
  readonly fields: readonly Field[];
  readonly field: Field;
}

export interface Span extends ByteRange {
  readonly kind: FieldKind;
}

/** The last field that starts at or before the offset, or -1. */
export function indexAtOrBefore(
  fields: Omit<FieldList, 'at'> & { at(index: number): ByteRange | undefined },
  offset: number,
): number {
  let [low, high] = [-1, fields.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((fields.offsetAt?.(middle) ?? fields.at(middle)!.offset) <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/** The innermost field that holds the whole range. */
export function trailAround(top: FieldList, range: ByteRange): Trail | undefined {
  const path: number[] = [];
  for (let list: FieldList | undefined = top; list; list = list.at(path.at(-1)!)!.children) {
    let index = indexAtOrBefore(list, range.offset);
    // Only an empty field or an overlapped section sends this back a step.
    while (index >= 0 && !contains(list.at(index)!, range.offset)) index--;
    if (index < 0 || endOf(list.at(index)!) < endOf(range)) break;
    path.push(index);
  }
  return trailAlong(top, path);
}

export function trailAt(top: FieldList, offset: number): Trail | undefined {
  return trailAround(top, { offset, length: 1 });
}

export function trailAlong(top: FieldList, path: FieldPath): Trail | undefined {
  const fields: Field[] = [];
  for (const index of path) {
    const field = (fields.length === 0 ? top : fields.at(-1)!.children)?.at(index);
    if (!field) return undefined;
    fields.push(field);
  }
  return fields.length > 0 ? { path, fields, field: fields.at(-1)! } : undefined;
}

/** Such as `manifest.exports[0].name`. */
export function pathName({ fields }: Trail): string {
  return fields.map(({ name }, index) => (index === 0 || name.startsWith('[') ? name : `.${name}`)).join('');
}

/** The innermost fields that touch a range, in file order. */
export function spansIn(top: FieldList, range: ByteRange): Span[] {
  const spans: Span[] = [];
  const visit = (list: FieldList, from: number): void => {
    for (let index = from; index < list.length; index++) {
      const { offset, length, kind, children } = list.at(index)!;
      if (offset >= endOf(range)) return;
      if (length === 0 || offset + length <= range.offset) continue;
      if (children?.length) visit(children, Math.max(indexAtOrBefore(children, range.offset), 0));
      else spans.push({ offset, length, kind });
    }
  };
  // Top-level fields may overlap, so none of them can be skipped by searching.
  visit(top, 0);
  return spans;
}
