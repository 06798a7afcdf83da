import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../../../shared/bytes/quantity';
import { printable } from '../../../../shared/bytes/text';
import type { Profile, StackCost } from '../../../../shared/protocol/calls';
import { classes } from '../../parts/controls';
import { handleKey } from '../../parts/input';
import { percentage } from './share';
import { goToDefinition } from './state';

const ROW_HEIGHT = 20;
/** Of the width. A narrower frame appears once one around it is chosen. */
const NARROWEST = 0.003;
const HUES = ['red', 'orange', 'yellow', 'green', 'blue', 'purple'];

interface Frame {
  readonly stack: number;
  readonly row: number;
  readonly left: number;
  readonly width: number;
}

/** The frames around `zoomed` fill the width, and those within it share that by their steps, the costliest first. */
function layOut(stacks: readonly StackCost[], zoomed: number): Frame[] {
  const children = stacks.map((): number[] => []);
  stacks.forEach(({ parent }, stack) => children[parent]?.push(stack));
  const around: number[] = [];
  for (let stack = zoomed; stack >= 0; stack = stacks[stack]!.parent) around.unshift(stack);
  const frames = around.map((stack, row) => ({ stack, row, left: 0, width: 1 }));
  for (let at = frames.length - 1; at < frames.length; at++) {
    const { stack, row } = frames[at]!;
    let { left } = frames[at]!;
    for (const child of children[stack]!.sort((a, b) => stacks[b]!.total - stacks[a]!.total)) {
      const width = stacks[child]!.total / stacks[zoomed]!.total;
      if (width >= NARROWEST) frames.push({ stack: child, row: row + 1, left, width });
      left += width;
    }
  }
  return frames;
}

export function FlameGraph({ profile: { stacks, steps } }: { profile: Profile }): JSX.Element {
  const [zoomed, setZoomed] = useState(0);
  const frames = useMemo(() => layOut(stacks, zoomed), [stacks, zoomed]);
  return (
    <div class="scrolling">
      <div
        class="flame-graph code"
        role="group"
        aria-label="Flame graph; choose a frame to zoom to it"
        style={{ height: `${ROW_HEIGHT * (frames.at(-1)!.row + 1)}px` }}
      >
        {frames.map(({ stack, row, left, width }) => {
          const { name, definition, calls, self, total } = stacks[stack]!;
          const cost = `${counted(total, 'step')} (${percentage(total, steps)}), ${counted(self, 'step')} of its own`;
          return (
            <button
              key={stack}
              class={classes(stack < zoomed && 'around')}
              title={`${printable(name)}\n${cost}\n${counted(calls, 'call')}`}
              style={{
                top: `${row * ROW_HEIGHT}px`,
                left: `${100 * left}%`,
                width: `${100 * width}%`,
                '--hue': definition < 0 ? 'gray' : `var(--vscode-charts-${HUES[definition % HUES.length]!})`,
              }}
              onClick={(event) => (event.ctrlKey || event.metaKey ? goToDefinition(definition) : setZoomed(stack))}
              onKeyDown={(event) =>
                handleKey(event, { Escape: () => setZoomed(0), F12: () => goToDefinition(definition) })
              }
            >
              {printable(name)}
            </button>
          );
        })}
      </div>
    </div>
  );
}
