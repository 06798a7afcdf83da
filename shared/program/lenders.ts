// The one rule for names. A name that a file does not define comes from the exports of the other files. Where several
// export it, these count, in this order:
//
//   1. a file of the user's own group, such as another input of the same command;
//   2. a file that is not a last resort;
//   3. a file with the user's home, which is its folder;
//   4. a text, since a bundle may have been packed from it.
//
// If more than one is left, they must have equal trees. The linker checks that. If no file exports the name,
// the standard library may have it.
import type { Entry, ProgramFile } from './file';
import { isStandardName, standardEntry } from './standard-file';

const NONE: readonly Entry[] = [];

export class Lenders {
  private byName: Map<string, Entry[]> | undefined;

  constructor(readonly files: readonly ProgramFile[]) {}

  /** The best of the exports that could lend `user` this name. */
  of(name: string, user: ProgramFile): readonly Entry[] {
    const lent = this.amongFiles(name, user);
    return lent.length === 0 && isStandardName(name) ? [standardEntry(name)!] : lent;
  }

  private amongFiles(name: string, user: ProgramFile): readonly Entry[] {
    const all = this.all(name);
    if (all.length === 1) return mayBorrow(user, all[0]!.file) ? all : NONE;
    const others = all.filter(({ file }) => mayBorrow(user, file));
    const best = others.reduce((least, { file }) => Math.min(least, distance(user, file)), Infinity);
    return others.filter(({ file }) => distance(user, file) === best);
  }

  /** One for each file that exports the name. */
  all(name: string): readonly Entry[] {
    return this.index.get(name) ?? NONE;
  }

  names(): Iterable<string> {
    return this.index.keys();
  }

  /** `users`, and then the files that lend to them, directly or not. */
  neededBy(users: readonly ProgramFile[]): ProgramFile[] {
    const needed = new Set(users);
    for (const user of needed) {
      for (const name of borrowedBy(user)) for (const { file } of this.amongFiles(name, user)) needed.add(file);
    }
    return [...needed];
  }

  /** Whether one of these files uses a name that no file lends. One more file could lend even a standard name. */
  leavesLacking(users: readonly ProgramFile[], { exceptStandard = false } = {}): boolean {
    const isLacking = (name: string, user: ProgramFile) =>
      this.amongFiles(name, user).length === 0 && !(exceptStandard && isStandardName(name));
    return users.some((user) => [...borrowedBy(user)].some((name) => isLacking(name, user)));
  }

  private get index(): Map<string, Entry[]> {
    if (this.byName) return this.byName;
    this.byName = new Map();
    for (const file of this.files) {
      for (const { name, definition } of file.exports) {
        const rivals = this.byName.get(name);
        // Where a bundle has a name twice, the first counts.
        if (!rivals) this.byName.set(name, [{ file, definition }]);
        else if (rivals.at(-1)!.file !== file) rivals.push({ file, definition });
      }
    }
    return this.byName;
  }
}

/** A `.lamb` file keeps to its project, as its own build does, unless the user has named another file. */
function mayBorrow(user: ProgramFile, lender: ProgramFile): boolean {
  return lender !== user && (user.namespace === undefined || lender.group !== undefined || lender.home === user.home);
}

function distance(user: ProgramFile, lender: ProgramFile): number {
  const drawbacks = [
    user.group === undefined || user.group !== lender.group,
    lender.isLastResort === true,
    user.home !== lender.home,
    lender.text === undefined,
  ];
  return drawbacks.reduce((sum, drawback) => 2 * sum + Number(drawback), 0);
}

const borrowings = new WeakMap<ProgramFile['module'], Set<string>>();

/** The names that a file uses and does not define. */
export function borrowedBy({ module }: ProgramFile): ReadonlySet<string> {
  let names = borrowings.get(module);
  if (names) return names;
  borrowings.set(module, (names = new Set()));
  for (const { references } of module.definitions)
    for (const { name, target } of references) if (!target) names.add(name);
  return names;
}
