import { NONE } from '../dag';
import type { DagBuilder } from '../dag-builder';

const CONSONANTS = 'bdfghklmnprstvwz';
const VOWELS = 'aeiou';

/**
 * Short names such as ‹bakumi› for large trees that have none, so that the eye can follow one from step to step.
 * An abbreviation depends only on the tree, so it is the same on every page of a trace.
 */
export class Abbreviations {
  private readonly hashes: number[] = [];

  constructor(private readonly builder: DagBuilder) {}

  of(node: number): string {
    this.learnUpTo(node);
    const hash = this.hashes[node]! >>> 0;
    const syllable = (bits: number) => CONSONANTS[bits % 16]! + VOWELS[(bits >>> 4) % 5]!;
    return `‹${syllable(hash & 0x7ff)}${syllable((hash >>> 11) & 0x7ff)}${syllable(hash >>> 22)}›`;
  }

  /** Children come before their parents. */
  private learnUpTo(last: number): void {
    const { hashes } = this;
    const { left, right } = this.builder.dag;
    for (let node = hashes.length; node <= last; node++) {
      let hash = 1;
      for (const child of [left[node]!, right[node]!]) {
        if (child === NONE) continue;
        hash = Math.imul(Math.imul(hash, 0x9e3779b1) + hashes[child]!, 0x85ebca6b);
        hash ^= hash >>> 15;
      }
      hashes.push(hash);
    }
  }
}
