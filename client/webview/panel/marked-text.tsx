import type { ComponentChild, JSX } from 'preact';
import type { Mark, MarkedText } from '../../../shared/calculus/steps/picture';
import type { StepPage } from '../../../shared/calculus/steps/stepper';
import { highlighted, Source } from '../parts/code';
import { explain, hoverOut } from '../parts/hover';

type Abbreviations = StepPage['nicknames'];

/** A term with its redex, its rule's variables and its abbreviations. Marks nest only three deep. */
export function Marked({
  term: { text, marks },
  abbreviations,
}: {
  term: MarkedText;
  abbreviations: Abbreviations;
}): JSX.Element {
  let next = 0;
  function render(start: number, end: number): ComponentChild[] {
    const parts: ComponentChild[] = [];
    for (let mark = marks[next]; mark && mark.start < end; mark = marks[next]) {
      next++;
      parts.push(highlighted(text.slice(start, mark.start)), wrap(mark, render(mark.start, mark.end)));
      start = mark.end;
    }
    return [...parts, highlighted(text.slice(start, end))];
  }
  function wrap({ kind, start, end }: Mark, inside: ComponentChild): ComponentChild {
    if (kind === 'redex') return <mark>{inside}</mark>;
    const abbreviation = text.slice(start, end);
    if (kind === 'nickname') return <Abbreviation name={abbreviation} source={abbreviations[abbreviation] ?? ''} />;
    return (
      <span class={`bound variable-${kind}`} data-variable={kind}>
        {inside}
      </span>
    );
  }
  return <>{render(0, text.length)}</>;
}

/** A rule, with each variable in the colour that it has in the term. */
export function Law({ text }: { text: string }): JSX.Element {
  return (
    <span class="code law">
      {text.split(/([u-z])/).map((part, i) => (i % 2 === 0 ? part : <var class={`variable-${part}`}>{part}</var>))}
    </span>
  );
}

function Abbreviation({ name, source }: { name: string; source: string }): JSX.Element {
  const show = ({ currentTarget }: Event) =>
    explain(
      currentTarget as Element,
      <div class="card">
        <p>
          <strong class="code">{name}</strong> is short for this tree, which no export names:
        </p>
        <Source text={source} />
      </div>,
    );
  return (
    <span
      class="nickname"
      tabIndex={0}
      aria-description={source}
      onPointerEnter={show}
      onPointerLeave={hoverOut}
      onFocus={show}
      onBlur={hoverOut}
    >
      {name}
    </span>
  );
}
