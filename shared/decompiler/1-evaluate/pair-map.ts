/** A map from pairs of terms to terms. A `Map` needs a float for such a key, and takes several times as long. */

const FIRST_SLOTS = 256;
const ABSENT = -1;

export class PairMap {
  /** Three numbers a slot: the two keys and the value. */
  private table = new Int32Array(3 * FIRST_SLOTS).fill(ABSENT);
  private size = 0;

  get(first: number, second: number): number | undefined {
    const value = this.table[this.slotOf(first, second) + 2]!;
    return value === ABSENT ? undefined : value;
  }

  set(first: number, second: number, value: number): void {
    if (6 * ++this.size > this.table.length) this.grow();
    this.put(first, second, value);
  }

  private put(first: number, second: number, value: number): void {
    const { table } = this;
    const at = this.slotOf(first, second);
    table[at] = first;
    table[at + 1] = second;
    table[at + 2] = value;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(4 * old.length).fill(ABSENT);
    for (let at = 0; at < old.length; at += 3) if (old[at] !== ABSENT) this.put(old[at]!, old[at + 1]!, old[at + 2]!);
  }

  private slotOf(first: number, second: number): number {
    const { table } = this;
    const mask = table.length / 3 - 1;
    const mixed = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slot;
      if (table[at] === ABSENT || (table[at] === first && table[at + 1] === second)) return at;
    }
  }
}
