import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDagSource } from '../../../shared/languages/plain/dag-source';
import { holds } from '../../support/property';

const word = fc.constantFrom('△', '△', '1', '2', '3', 'a', 'b', ':k', '_p', '12a');
const words = fc.oneof({ weight: 5, arbitrary: fc.array(word, { minLength: 2, maxLength: 3 }) }, fc.array(word));
const lineEnd = fc.constantFrom('\n', '\r\n', '\r', '\n \n');

function meaningOf(text) {
  const { errors, definitions } = readDagSource(text);
  const described = definitions.map(({ name, isExported, place, error, references }, i) => ({
    definition: [name, isExported, place, error],
    references: references.map(({ target, ...reference }) => [reference, target?.place]),
    term: !error && definitions[i].termWith(({ name: used }) => used),
  }));
  return { errors, described };
}

// Lines with single spaces take a shorter way through the reader.
test('a .dag file means the same with tabs between its words', () =>
  holds(
    fc.property(fc.array(fc.tuple(words, lineEnd), { maxLength: 9 }), (lines) => {
      const text = (gap) => lines.map(([some, end]) => some.join(gap) + end).join('');
      expect(meaningOf(text(' '))).toEqual(meaningOf(text('\t')));
    }),
    500,
  ));
