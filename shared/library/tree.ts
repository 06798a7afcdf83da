import { sha256 } from '#sha256';
import { toHex } from '../bytes/hex';
import type { Tree as CoreTree } from '../calculus/dag';
import { print } from '../calculus/values/print';
import { preview } from '../calculus/values/readings';
import { HASH_SIZE } from '../formats/arboricx/constants';
import { hashDag } from '../formats/arboricx/node-hash';
import { checkShape, readAs } from './shapes';
import type { Shape, ValueOf } from './types';

const PREVIEW_LENGTH = 1000;

/** A result that was not asked for in any shape. It can be an argument of any program. */
export class Tree {
  /** @internal */
  readonly core: CoreTree;
  #hash: string | undefined;

  /** Only a call or an evaluation makes one. */
  private constructor(core: CoreTree) {
    this.core = core;
  }

  /** @internal */
  static of(core: CoreTree): Tree {
    return new Tree(core);
  }

  /** In hex, as a bundle of version 1.0 has it. Equal trees have equal hashes. */
  get hash(): string {
    const { dag, root } = this.core;
    return (this.#hash ??= toHex(hashDag(dag, sha256).subarray(root * HASH_SIZE, (root + 1) * HASH_SIZE)));
  }

  /** Throws a `ShapeError` if it has no such reading. */
  as<const S extends Shape>(shape: S): ValueOf<S> {
    checkShape(shape);
    return readAs(this.core, shape) as ValueOf<S>;
  }

  /** As `arboricx eval` prints it, or its start if it is too large to print. */
  toString(): string {
    const printed = print(this.core, 'auto');
    return 'text' in printed ? printed.text : preview(this.core, PREVIEW_LENGTH);
  }
}
