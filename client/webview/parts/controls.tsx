import type { ComponentChildren, JSX } from 'preact';
import type { Severity } from '../../../shared/inspection/finding';

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function SeverityIcon({ severity }: { severity: Severity }): JSX.Element {
  return <span class={`codicon codicon-${severity} ${severity}`} role="img" aria-label={severity} />;
}

interface ButtonProps {
  readonly onClick: () => void;
  readonly disabled?: boolean;
}

/** A click on a button inside a row is not a click on the row. */
function only(onClick: () => void): (event: MouseEvent) => void {
  return (event) => {
    event.stopPropagation();
    onClick();
  };
}

/** Stays focusable when disabled, so that pressing it to the end of a range does not drop the keyboard's place. */
export function IconButton({
  icon,
  label,
  onClick,
  disabled,
  isPressed,
  isTabStop = true,
}: ButtonProps & { icon: string; label: string; isPressed?: boolean; isTabStop?: boolean }): JSX.Element {
  return (
    <button
      class="icon-button"
      title={label}
      aria-label={label}
      aria-disabled={disabled}
      aria-pressed={isPressed}
      tabIndex={isTabStop ? 0 : -1}
      onClick={only(() => disabled || onClick())}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Button({
  children,
  onClick,
  disabled,
  isPrimary,
  title,
}: ButtonProps & { children: ComponentChildren; isPrimary?: boolean; title?: string }): JSX.Element {
  return (
    <button class={classes('button', isPrimary && 'primary')} title={title} disabled={disabled} onClick={only(onClick)}>
      {children}
    </button>
  );
}

export function Link({ children, onClick }: ButtonProps & { children: ComponentChildren }): JSX.Element {
  return (
    <button class="link" onClick={only(onClick)}>
      {children}
    </button>
  );
}

export function Notice({ severity, children }: { severity?: Severity; children: ComponentChildren }): JSX.Element {
  return (
    <div class={classes('notice', !severity && 'muted')} role={severity === 'error' ? 'alert' : undefined}>
      {severity && <SeverityIcon severity={severity} />}
      <div>{children}</div>
    </div>
  );
}
