import type { JSX } from 'preact';
import { hexByte, hexOffset, marginOffset } from '../../../shared/bytes/hex';
import { between, contains, endOf, overlaps } from '../../../shared/bytes/range';
import { dumpCharacter } from '../../../shared/bytes/text';
import type { Column } from '../../../shared/protocol/webview';
import { editState, fileSize, findings } from '../file';
import { classes } from '../parts/controls';
import type { Page } from '../parts/page';
import { selectedCard, selectedRange, selection } from '../selection';
import { column, pendingDigit } from './typing';

export function cellId(offset: number): string {
  return `byte-${offset}`;
}

interface RowProps {
  readonly start: number;
  readonly width: number;
  readonly page: Page | undefined;
  readonly matched: ReadonlySet<number> | undefined;
}

/** Takes the offset rather than a range, so that a row whose props are the same is not drawn again. */
export function ByteRow({ start, width, page, matched }: RowProps): JSX.Element {
  const range = between(start, Math.min(start + width, fileSize.value));
  const { cursor } = selection.value;
  const card = selectedCard.value;
  const faults = findings.value.filter((finding) => overlaps(finding, range));
  const changes = editState.value.changed.filter((changed) => overlaps(changed, range));

  const cells = Array.from({ length: range.length }, (_, i) => {
    const offset = range.offset + i;
    const [byte, span] = page ? [page.bytes[offset - page.offset], page.spans[offset - page.offset]] : [];
    const fault = faults.find((finding) => contains(finding, offset));
    const isChanged = changes.some((changed) => contains(changed, offset));
    const isSelected = contains(selectedRange.value, offset);
    const marks = classes(
      'cell',
      span && `kind-${span.kind}`,
      span?.offset === offset && 'first',
      span && endOf(span) === offset + 1 && 'last',
      card && contains(card, offset) && span && span.length === card.length && 'in-field',
      fault && `fault-${fault.severity}`,
      isChanged && 'changed',
      matched?.has(offset) && 'match',
      isSelected && 'selected',
    );
    const classIn = (where: Column) =>
      classes(marks, offset === cursor && 'cursor', offset === cursor && column.value === where && 'typing');
    const hex = byte === undefined ? '··' : hexByte(byte);
    const character = byte === undefined ? ' ' : dumpCharacter(byte);
    const spoken = [
      column.value === 'hex' ? hex : `${character}, text column`,
      `offset ${hexOffset(offset)}`,
      isChanged && 'changed',
      fault && `${fault.severity}: ${fault.message}`,
    ];
    return {
      hex: (
        <span
          id={cellId(offset)}
          class={classIn('hex')}
          role="gridcell"
          aria-selected={isSelected}
          aria-label={offset === cursor ? spoken.filter(Boolean).join(', ') : undefined}
          data-offset={offset}
        >
          {offset === cursor && pendingDigit.value ? `${pendingDigit.value}_` : hex}
        </span>
      ),
      text: (
        <span class={classes(classIn('text'), character === '·' && 'unprintable')} data-offset={offset}>
          {character}
        </span>
      ),
    };
  });

  return (
    <div class="byte-row" role="row" aria-rowindex={range.offset / width + 1}>
      <span class={classes('margin', contains(range, cursor) && 'current')} role="rowheader">
        {marginOffset(range.offset)}
      </span>
      <span class="hex" role="presentation">
        {cells.map(({ hex }) => hex)}
      </span>
      <span class="text" aria-hidden="true">
        {cells.map(({ text }) => text)}
      </span>
    </div>
  );
}
