import type { Token } from './lexer';
import type { Observer } from './observer';

/**
 * The variables in scope. Every form that binds a name goes through here, and so gets navigation and renaming.
 * Depths count from 1, which leaves 0 for the definition that the expression belongs to.
 */
export class Variables {
  /** The outermost first. */
  readonly names: string[] = [];
  private readonly binders: Token[] = [];
  private readonly depthsByName = new Map<string, number[]>();

  constructor(private readonly observer: Observer) {}

  get nextDepth(): number {
    return this.names.length + 1;
  }

  bind(binder: Token): void {
    const depths = this.depthsByName.get(binder.value) ?? [];
    depths.push(this.nextDepth);
    this.depthsByName.set(binder.value, depths);
    this.names.push(binder.value);
    this.binders.push(binder);
    this.observer.bind?.(binder);
  }

  /** Ends the innermost variable's scope at `closer`, and gives its depth. */
  unbind(closer: Token): number {
    this.depthsByName.get(this.names.pop()!)!.pop();
    const binder = this.binders.pop()!;
    this.observer.unbind?.(binder, closer.kind === 'end' ? Infinity : closer.start);
    return this.nextDepth;
  }

  has(name: string): boolean {
    return (this.depthsByName.get(name)?.length ?? 0) > 0;
  }

  /** The depth of the variable that `token` names, if it names one. */
  use(token: Token): number | undefined {
    const depth = this.depthsByName.get(token.value)?.at(-1);
    if (depth !== undefined) this.observer.use?.(token, this.binders[depth - 1]!);
    return depth;
  }
}
