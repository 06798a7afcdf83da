import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { DEFAULT_LIMITS, MAX_MEMORY_MIB } from '../../../shared/calculus/limits';

const setting = (name) => manifest.contributes.configuration.properties[`arboricx.evaluation.${name}`];

test.each(Object.entries(DEFAULT_LIMITS))('the setting %s has the default of the command line', (name, value) => {
  expect(setting(name).default).toBe(value);
});

test('the setting for memory allows as much as the evaluator does', () => {
  expect(setting('maxMemoryMiB').maximum).toBe(MAX_MEMORY_MIB);
});
