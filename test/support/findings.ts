import { expectSoundInspection } from './inspection';

/** The codes of a file's errors and warnings, in order. */
export async function faultsOf(bytes, host = {}) {
  const { findings } = await expectSoundInspection(bytes, host);
  return findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code);
}

/** Follows names down through the fields of a structure. */
export function fieldNamed(structure, ...names) {
  return names.reduce(
    ({ children }, name) =>
      Array.from({ length: children.length }, (_, i) => children.at(i)).find((child) => child.name === name),
    { children: structure.fields },
  );
}

export const rangeOf = ({ offset, length }) => ({ offset, length });
