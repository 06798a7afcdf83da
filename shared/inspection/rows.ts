import { overlaps, type ByteRange } from '../bytes/range';
import type { FieldKind, FieldList, Target } from './field';
import type { Finding, Severity } from './finding';
import { trailAlong, type FieldPath } from './locate';

/** One line of the structure tree. */
export interface Row extends ByteRange {
  readonly path: FieldPath;
  readonly siblingCount: number;
  readonly name: string;
  readonly kind: FieldKind;
  readonly value?: string;
  readonly note?: string;
  /** Undefined for a field without children. */
  readonly isExpanded?: boolean;
  /** That of the gravest finding on its bytes. */
  readonly severity?: Severity;
  readonly target?: Target;
  readonly isPart: boolean;
}

interface OpenList {
  readonly fields: FieldList;
  readonly open: Map<number, OpenList>;
}

/** The structure as rows, given which fields are expanded. It costs by those, not by the rows, which may be millions. */
export class RowModel {
  private readonly top: OpenList;

  constructor(fields: FieldList, expanded: readonly FieldPath[]) {
    this.top = { fields, open: new Map() };
    for (const path of expanded.toSorted((a, b) => a.length - b.length)) {
      const parent = this.listAt(path.slice(0, -1));
      const index = path.at(-1) ?? -1;
      const children = index < 0 ? undefined : parent?.fields.at(index)?.children;
      if (children && !parent?.open.has(index)) parent?.open.set(index, { fields: children, open: new Map() });
    }
  }

  get count(): number {
    return rowsBefore(this.top, this.top.fields.length);
  }

  /** The row of this field, or of its nearest ancestor that is shown. */
  indexOf(path: FieldPath): number {
    let row = -1;
    let list: OpenList | undefined = this.top;
    for (const index of path) {
      if (!list) break;
      row += 1 + rowsBefore(list, index);
      list = list.open.get(index);
    }
    return row;
  }

  rows(start: number, count: number, findings: readonly Finding[]): Row[] {
    const end = Math.min(start + count, this.count);
    return Array.from({ length: Math.max(end - start, 0) }, (_, i) =>
      this.row(pathOfRow(this.top, start + i), findings),
    );
  }

  private row(path: FieldPath, findings: readonly Finding[]): Row {
    const { field } = trailAlong(this.top.fields, path)!;
    const { offset, length, name, kind, value, note, target, children } = field;
    return {
      path,
      offset,
      length,
      name,
      kind,
      value,
      note,
      target,
      siblingCount: this.listAt(path.slice(0, -1))!.fields.length,
      isExpanded: children?.length ? this.listAt(path) !== undefined : undefined,
      severity: findings.find((finding) => finding.length > 0 && overlaps(finding, field))?.severity,
      isPart: field.part !== undefined,
    };
  }

  private listAt(path: FieldPath): OpenList | undefined {
    return path.reduce<OpenList | undefined>((list, index) => list?.open.get(index), this.top);
  }
}

function rowsBefore(list: OpenList, index: number): number {
  let rows = index;
  for (const [position, child] of list.open) if (position < index) rows += rowsBefore(child, child.fields.length);
  return rows;
}

function pathOfRow(list: OpenList, row: number): number[] {
  let nested = 0;
  for (const [position, child] of [...list.open].sort(([a], [b]) => a - b)) {
    const inside = row - nested - position - 1;
    if (inside < 0) break;
    const size = rowsBefore(child, child.fields.length);
    if (inside < size) return [position, ...pathOfRow(child, inside)];
    nested += size;
  }
  return [row - nested];
}
