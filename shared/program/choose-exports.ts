import { quote } from '../bytes/text';
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import { errorIn } from './faults';
import { InputFault, type Export, type ProgramFile } from './file';
import { borrowedBy, type Lenders } from './lenders';

export interface Offer extends Export {
  readonly file: ProgramFile;
}

/** The exports that a bundle of these files is to have: those that `wanted` names, in that order, or else all. */
export function chooseExports(own: readonly ProgramFile[], wanted: readonly string[], lenders: Lenders): Offer[] {
  const offers = own.flatMap((file) => file.exports.map((found) => ({ ...found, file })));
  if (wanted.length === 0) refuseIdleFiles(own, lenders);
  const byName = new Map<string, Offer[]>();
  for (const offer of offers) (byName.get(offer.name) ?? byName.set(offer.name, []).get(offer.name)!).push(offer);
  const matching = (pattern: string) => {
    const found = byName.get(pattern) ?? offers.filter(({ name }) => pattern.includes('*') && matches(pattern, name));
    if (found.length > 0) return found;
    const what = pattern.includes('*') ? `a name that matches ${quote(pattern, 80)}` : mentionName(pattern);
    throw new InputFault({ message: `No input exports ${what}.${suggestion(pattern, byName.keys())}` });
  };
  const chosen = wanted.length === 0 ? offers : [...new Set(wanted.flatMap(matching))];
  refuseClashes(chosen, lenders);
  return chosen;
}

/** `*` stands for any characters. Searching for the pieces in turn takes linear time, which a regular expression may not. */
export function matches(pattern: string, name: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined) return name === pattern;
  let at = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** A file that only uses others may export nothing, as one full of tests does, and so may one that came with its folder. */
function refuseIdleFiles(own: readonly ProgramFile[], lenders: Lenders): void {
  const idle = own.find((file) => file.exports.length === 0 && borrowedBy(file).size === 0 && !file.isFromFolder);
  if (idle)
    throw new InputFault(errorIn(idle, undefined, 'This file exports nothing: it defines no public name.', lenders));
}

function refuseClashes(chosen: readonly Offer[], lenders: Lenders): void {
  const firsts = new Map<string, ProgramFile>();
  for (const { name, file, definition } of chosen) {
    const first = firsts.get(name);
    firsts.set(name, file);
    if (!first) continue;
    const other = first === file ? 'this file has it twice' : `${first.name} has it too`;
    throw new InputFault(
      errorIn(file, definition.place, `The export name ${quote(name, 80)} clashes: ${other}.`, lenders),
    );
  }
}
