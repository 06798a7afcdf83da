import type { JSX } from 'preact';
import { viewOf } from '../../../shared/bytes/memory';
import { decodeUtf8Leniently, quote } from '../../../shared/bytes/text';
import { canEvaluate } from '../file';
import { showInGraph } from '../graph/source';
import { send } from '../host';
import { CardView, Facts } from '../parts/card';
import { Button, Icon, Notice } from '../parts/controls';
import { usePage } from '../parts/page';
import { selectedCard, selectedRange } from '../selection';
import { evaluateSelectedNode } from './evaluation';

const MAX_TEXT_BYTES = 256;
const INTEGER_SIZES = [1, 2, 4, 8];

export function Details(): JSX.Element {
  const card = selectedCard.value;
  const { offset, length } = selectedRange.value;
  const page = usePage({ offset, length: MAX_TEXT_BYTES });
  if (!card) return <Notice>Nothing is selected.</Notice>;
  const { node, part } = card;
  const decoded = page && decodeUtf8Leniently(page.bytes.subarray(0, length > 1 ? length : 4));
  // One byte stands for the character that starts at it.
  const text = length > 1 ? decoded : Array.from(decoded ?? '')[0];
  return (
    <div class="scrolling details" tabIndex={0} role="group" aria-label="The selection">
      <CardView card={card} />
      <div class="actions">
        {part && (
          <Button onClick={() => send({ type: 'openPart', ...part })}>
            <Icon name="go-to-file" /> Open {part.name}
          </Button>
        )}
        {node !== undefined && (
          <Button onClick={() => showInGraph({ node })}>
            <Icon name="type-hierarchy-sub" /> Show in Graph
          </Button>
        )}
        {node !== undefined && canEvaluate.value && (
          <Button onClick={evaluateSelectedNode}>
            <Icon name="play" /> Evaluate Node
          </Button>
        )}
      </div>
      {page && <Integers bytes={page.bytes} />}
      {text && <Facts facts={[{ label: 'UTF-8', value: quote(text), computed: true }]} />}
    </div>
  );
}

function Integers({ bytes }: { bytes: Uint8Array }): JSX.Element {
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
        {INTEGER_SIZES.filter((size) => size <= bytes.length).map((size) => (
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
