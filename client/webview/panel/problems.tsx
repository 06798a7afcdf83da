import type { JSX } from 'preact';
import { hexOffset } from '../../../shared/bytes/hex';
import { overlaps } from '../../../shared/bytes/range';
import { consequencesIn } from '../../../shared/inspection/cause';
import type { RemedyOffer } from '../../../shared/inspection/remedy';
import { file, findings } from '../file';
import { send } from '../host';
import { Button, classes, Icon, Link, Notice, SeverityIcon } from '../parts/controls';
import { handleKey, listKeys } from '../parts/input';
import { Message } from '../parts/message';
import { jumpTo, selectedRange } from '../selection';

export function Problems(): JSX.Element {
  if (findings.value.length === 0)
    return <Notice>{file.value?.phase === 'verifying' ? 'Verifying…' : 'No problems were found in this file.'}</Notice>;
  const { offset: selected } = selectedRange.value;
  const current = findings.value.findIndex(({ offset, length }) => offset === selected && length > 0);
  const offered = new Set<string>();

  function onKeyDown(event: KeyboardEvent): void {
    const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('.problem')];
    handleKey(
      event,
      listKeys(items.indexOf(event.target as HTMLElement), items.length, 5, (index) => items[index]?.focus()),
    );
  }

  return (
    <ul class="scrolling problems" aria-label="Problems" onKeyDown={onKeyDown}>
      {findings.value.map((finding, index) => {
        const isLastCause = finding.isCause && !findings.value[index + 1]?.isCause;
        // A hundred findings of one kind need one button, not a hundred.
        const remedies = finding.remedies.filter(({ id, makesNewFile }) => {
          // To put one symptom right would only hide the cause.
          if (findings.value[0]!.isCause) return isLastCause;
          const key = makesNewFile ? id : finding.code + id;
          return !offered.has(key) && offered.add(key);
        });
        const { fix } = finding;
        return (
          <li class={classes(index === current && 'current')}>
            <button class="problem" tabIndex={index === Math.max(current, 0) ? 0 : -1} onClick={() => jumpTo(finding)}>
              <SeverityIcon severity={finding.severity} />
              <span>
                <Message text={finding.message} />{' '}
                <span class="muted where">
                  {finding.code} at {hexOffset(finding.offset)}
                </span>
              </span>
            </button>
            {remedies.length > 0 && (
              <div class="remedies">
                {remedies.map((offer) => (
                  <RemedyButton offer={offer} />
                ))}
                {fix && !overlaps(fix, finding) && (
                  <Link onClick={() => jumpTo(fix)}>Show the field at {hexOffset(fix.offset)}</Link>
                )}
              </div>
            )}
            {isLastCause && <div class="muted consequences">{consequencesIn(findings.value)}:</div>}
          </li>
        );
      })}
    </ul>
  );
}

function RemedyButton({ offer: { id, title, kind } }: { offer: RemedyOffer }): JSX.Element {
  const isRepair = kind === 'repair';
  const explanation = isRepair
    ? 'Proven by the digests in the file'
    : 'Makes the file agree with itself, and proves nothing';
  return (
    <Button isPrimary={isRepair} title={explanation} onClick={() => send({ type: 'remedy', id })}>
      <Icon name={isRepair ? 'wrench' : 'edit'} /> {isRepair ? title : `Rewrite: ${title}`}…
    </Button>
  );
}
