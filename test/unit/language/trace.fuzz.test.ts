import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { normalize } from '../../../shared/calculus/normalize';
import { trace } from '../../../shared/calculus/steps';
import { MAX_STEP_LENGTH } from '../../../shared/calculus/steps/picture';
import { measure } from '../../../shared/calculus/values';
import { anyTernary, libraryOf, ternaryOf, termOf, valueOf } from '../../support/language';
import { holdsOften } from '../../support/property';

const MOST_STEPS = 100;
const library = libraryOf('id = 0t21100\nflip = \\f x y. f y x\nw = \\x. x x\n`a list` = [5, 6]');

const anyExpression = fc.letrec((tie) => ({
  atom: fc.oneof(
    anyTernary.map((ternary) => `0t${ternary}`),
    fc.constantFrom('△', 'id', 'flip', 'w', '`a list`', '"ab"'),
  ),
  operand: fc.oneof({ maxDepth: 2 }, tie('atom'), tie('application')),
  application: fc.array(tie('operand'), { minLength: 2, maxLength: 4 }).map((parts) => `(${parts.join(' ')})`),
})).application;

test('a trace takes as many steps as the evaluator, and each whole step has the evaluator’s result', () =>
  holdsOften(
    500,
    (checked) =>
      fc.property(anyExpression, (expression) => {
        const term = termOf(expression, library);
        const outcome = normalize(term, { ...DEFAULT_LIMITS, maxSteps: MOST_STEPS });
        const { steps, ended } = trace(term, library, { from: 0, count: MOST_STEPS + 1 });
        expect(ended).toBe(outcome.kind === 'value' ? 'normal-form' : undefined);
        expect(steps.at(-1).index).toBe(outcome.steps);
        for (const { text, redex, rule } of steps) {
          expect(text.length).toBeLessThanOrEqual(MAX_STEP_LENGTH);
          if (rule) expect(text.slice(redex.start, redex.end)).toMatch(/^\S.* .*\S$/);
        }
        if (outcome.kind !== 'value' || measure(outcome.tree).treeSize > 10_000) return;
        for (const { text } of steps.filter((step) => !/[…‹]/.test(step.text))) {
          checked();
          expect(ternaryOf(valueOf(text, library))).toBe(ternaryOf(outcome.tree));
        }
      }),
    300,
  ));
