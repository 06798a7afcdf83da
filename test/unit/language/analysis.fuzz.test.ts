import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completionsAt } from '../../../shared/languages/analysis/completion';
import { signatureOf } from '../../../shared/languages/analysis/describe';
import { anySourceText, mapSource } from '../../support/language';
import { holds } from '../../support/property';

test('in any text, names lie apart and in order, and a completion ends at the cursor', () =>
  holds(
    fc.property(anySourceText, fc.nat(), (body, place) => {
      const text = `a = ${body}`;
      const map = mapSource(text);
      let after = 0;
      for (const { start, end, binding } of map.occurrences) {
        expect(start).toBeGreaterThanOrEqual(after);
        if (text[start] !== '`') expect(text.slice(start, end)).toBe(binding.name);
        after = end;
      }
      for (const definition of map.definitions) expect(signatureOf(map, definition)).not.toContain('\n');
      const offset = place % (text.length + 1);
      expect(completionsAt(map, offset)?.typed.start ?? 0).toBeLessThanOrEqual(offset);
    }),
    1000,
  ));
