import type { JSX } from 'preact';
import { viewOf } from '../../../shared/bytes/memory';
import { decodeUtf8Leniently, quote } from '../../../shared/bytes/text';
import type { FieldKind } from '../../../shared/inspection/field';
import { canEvaluate } from '../file';
import { showInGraph } from '../graph/source';
import { send } from '../host';
import { CardView, Facts } from '../parts/card';
import { Button, Icon, IconButton, Notice } from '../parts/controls';
import { usePage } from '../parts/page';
import { selectedCard, selectedRange } from '../selection';
import { evaluateSelectedNode } from './evaluation';

const MAX_TEXT_BYTES = 256;
const INTEGER_SIZES = [1, 2, 4, 8];
const OPAQUE_KINDS: readonly (FieldKind | undefined)[] = ['bytes', 'unclaimed'];

export function Details(): JSX.Element {
  const card = selectedCard.value;
  const { offset, length } = selectedRange.value;
  const page = usePage({ offset, length: MAX_TEXT_BYTES });
  if (!card) return <Notice>Nothing is selected.</Notice>;
  const { node, part, exportName } = card;
  // A field that has a value of its own says all that its bytes mean.
  const isOpaque = length === 1 && OPAQUE_KINDS.includes(page?.spans[0]?.kind);
  const isOwnChoice = length > 1 && length !== card.length;
  const sizes = INTEGER_SIZES.filter((size) => isOpaque || (isOwnChoice && size === length));
  const isText = isOwnChoice || (length > 1 && OPAQUE_KINDS.includes(page?.spans[0]?.kind));
  const text = isText && page ? plainText(page.bytes.subarray(0, length)) : undefined;
  return (
    <div class="scrolling details" tabIndex={0} role="group" aria-label="The selection">
      <CardView card={card}>
        {exportName !== undefined && canEvaluate.value && (
          <IconButton icon="code" label="Show Source" onClick={() => send({ type: 'showSource', exportName })} />
        )}
        {node !== undefined && (
          <IconButton icon="type-hierarchy-sub" label="Show in Graph" onClick={() => showInGraph({ node })} />
        )}
        {node !== undefined && canEvaluate.value && (
          <IconButton icon="play" label="Evaluate Node" onClick={evaluateSelectedNode} />
        )}
      </CardView>
      {part && (
        <Button onClick={() => send({ type: 'openPart', ...part })}>
          <Icon name="go-to-file" /> Open {part.name}
        </Button>
      )}
      {page && sizes.length > 0 && <Integers bytes={page.bytes} sizes={sizes} />}
      {text && <Facts facts={[{ label: 'UTF-8', value: quote(text), computed: true }]} />}
    </div>
  );
}

/** Undefined for bytes that do not read as text. A character that the end cuts in two is left out. */
function plainText(bytes: Uint8Array): string | undefined {
  const text = decodeUtf8Leniently(bytes).replace(/\ufffd$/, '');
  return /\ufffd|[^\P{Cc}\n\r\t]/u.test(text) ? undefined : text;
}

function Integers({ bytes, sizes }: { bytes: Uint8Array; sizes: readonly number[] }): JSX.Element {
  const read = (size: number, isLittleEndian: boolean): string => {
    const padded = new Uint8Array(8);
    padded.set(bytes.subarray(0, size), isLittleEndian ? 0 : 8 - size);
    const unsigned = viewOf(padded).getBigUint64(0, isLittleEndian);
    const signed = BigInt.asIntN(8 * size, unsigned);
    return signed < 0 ? `${unsigned} (${signed})` : String(unsigned);
  };
  return (
    <table class="table integers">
      <thead>
        <tr>
          <th title="Unsigned, and in brackets signed where that differs">Integer</th>
          <th>Big-endian</th>
          <th>Little-endian</th>
        </tr>
      </thead>
      <tbody>
        {sizes
          .filter((size) => size <= bytes.length)
          .map((size) => (
            <tr>
              <th scope="row">{8 * size} bits</th>
              <td class="code computed">{read(size, false)}</td>
              <td class="code computed">{read(size, true)}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
