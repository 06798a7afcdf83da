import { argumentsIn } from './cells';
import type { Heap } from './heap';
import { Snapshot } from './snapshot';
import type { Subject } from './subject';
import { ValueWriter, type ValueStyle } from './value-writer';

const FIRST_ACCOUNTS = 64;
/** Values that stay unsettled are looked at again after so many collections, or once there are twice as many. */
const COLLECTIONS_PER_LOOK = 8;

/** A value: its cell while the run may evaluate more of it, and then its text. */
type Slot = number | string;

export interface RecordedCall {
  readonly fn: number;
  readonly id: number;
  readonly account: number;
  /** That of the nearest recorded call around it, or 0. */
  readonly outerAccount: number;
  /** Its arguments, and last its result. */
  readonly values: Slot[];
  /** The first value that a case in it had no arm for. */
  unmatched: Slot | undefined;
}

export interface Selection extends ValueStyle {
  /** Is asked once about each call, in order. The top level has the id 0. */
  wants(fn: number, id: number, callerId: number): boolean;
  /** Whether each recorded call has its steps counted. That takes memory for each until the end. */
  readonly hasAccounts: boolean;
}

/** Keeps some calls of a run. A value is written as soon as it can no longer change, and its cells are let go. */
export class Recorder {
  /** By id, in order. A call that is taken out is no longer followed. */
  readonly calls = new Map<number, RecordedCall>();
  /** By account: the steps of a recorded call, and of the calls within it that are not recorded. */
  steps = new Float64Array(FIRST_ACCOUNTS);
  /** The accounts in which some case had no arm. */
  readonly unmatchedAccounts = new Set<number>();
  /** Stands for the expression itself, which has no values here. */
  readonly topLevel: RecordedCall = { fn: 0, id: 0, account: 0, outerAccount: 0, values: [], unmatched: undefined };
  private unsettled = new Set<RecordedCall>();
  private accounts = 1;
  private lastLook = { left: 0, collectionsSince: 0 };

  constructor(
    private readonly subject: Subject,
    private readonly selection: Selection,
  ) {}

  wants(fn: number, id: number, callerId: number): boolean {
    return this.selection.wants(fn, id, callerId);
  }

  /** Gives the call's account. */
  add(words: Int32Array, fn: number, id: number, outerAccount: number, list: number, result: number): number {
    const values = argumentsIn(words, list).slice(this.selection.mention ? 0 : this.subject.hiddenArguments(fn));
    values.push(result);
    const account = this.selection.hasAccounts ? this.accounts++ : 0;
    if (account === this.steps.length) {
      const larger = new Float64Array(2 * account);
      larger.set(this.steps);
      this.steps = larger;
    }
    const call = { fn, id, account, outerAccount, values, unmatched: undefined };
    this.calls.set(id, call);
    this.unsettled.add(call);
    return account;
  }

  noteUnmatched(id: number, account: number, value: number): void {
    this.unmatchedAccounts.add(account);
    const call = id === 0 ? this.topLevel : this.calls.get(id);
    if (!call || call.unmatched !== undefined) return;
    call.unmatched = value;
    this.unsettled.add(call);
  }

  isSettled(call: RecordedCall): boolean {
    return !this.unsettled.has(call);
  }

  keepCells(keep: (cell: number) => number): void {
    for (const call of this.unsettled) this.replaceCells(call, keep);
  }

  /** After a collection, which leaves only thunks that may yet be evaluated; or at the end. */
  settle(heap: Heap, isLast = false): void {
    const isDue =
      this.unsettled.size >= 2 * this.lastLook.left || ++this.lastLook.collectionsSince >= COLLECTIONS_PER_LOOK;
    if (this.unsettled.size === 0 || !(isDue || isLast)) return;
    const snapshot = new Snapshot(heap, this.subject);
    const writer = new ValueWriter(snapshot, this.subject, this.selection);
    const unsettled = new Set<RecordedCall>();
    for (const call of this.unsettled) {
      this.replaceCells(call, (cell, isArgument) => {
        const node = snapshot.of(cell);
        if (isLast || snapshot.isSettled(node)) return writer.text(node, isArgument);
        unsettled.add(call);
        return cell;
      });
    }
    this.unsettled = unsettled;
    this.lastLook = { left: unsettled.size, collectionsSince: 0 };
  }

  /** Copies of the calls and of the top level, with all values written as they are now. The run can go on. */
  written(heap: Heap): RecordedCall[] {
    const snapshot = new Snapshot(heap, this.subject);
    const writer = new ValueWriter(snapshot, this.subject, this.selection);
    return [this.topLevel, ...this.calls.values()].map((call) => {
      const copy = { ...call, values: [...call.values] };
      this.replaceCells(copy, (cell, isArgument) => writer.text(snapshot.of(cell), isArgument));
      return copy;
    });
  }

  private replaceCells(call: RecordedCall, replace: (cell: number, isArgument: boolean) => Slot): void {
    const { values } = call;
    for (let at = 0; at < values.length; at++) {
      const slot = values[at]!;
      if (typeof slot === 'number') values[at] = replace(slot, at < values.length - 1);
    }
    if (typeof call.unmatched === 'number') call.unmatched = replace(call.unmatched, false);
  }
}
