import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES, packExamples } from '../../scripts/examples';
import { print } from '../../shared/calculus/values';
import { filesOf } from '../../shared/calculus/values/files';
import { scratchFolder } from '../support/files';
import { valueOf } from '../support/language';
import { open } from '../support/packing';

const committed = (name) => readFileSync(join(EXAMPLES, name));

test('the bundles are what scripts/build-examples.ts makes of their sources', () => {
  const folder = scratchFolder();
  packExamples(folder);
  const names = readdirSync(folder);
  expect(names).toHaveLength(6);
  expect(names.filter((name) => !committed(name).equals(readFileSync(join(folder, name))))).toEqual([]);
});

test('the damaged one has a faulty node', async () => {
  expect((await open(committed('damaged.arboricx'))).findings[0].code).toBe('node-hash-mismatch');
});

test.each([
  ['hello', '[not false, not true]', '[true, false]'],
  ['hello', 'swap (△ 1 2)', '[2, true]'],
  ['hello', 'id greeting', '"hi"'],
  ['arithmetic', 'factorial 30', '265252859812191058636308480000000'],
  ['arithmetic', 'power 2 100', `${2n ** 100n}`],
  ['arithmetic', 'fibonacci 200', '280571172992510140037611932413038677189525'],
  [
    'arithmetic',
    '[add 0 0, add 19 23, multiply 7 0, previous 64, next 63, half 7, double 0]',
    '[0, 42, 0, 63, 64, 3, 0]',
  ],
  ['arithmetic', 'googol', `${10n ** 100n}`],
  ['indexed', '[empty? [], empty? "a"]', '[true, false]'],
  ['lists', 'reverse "stressed"', '"desserts"'],
  ['lists', 'join ", " planets', '"Mercury, Venus, Earth, Mars"'],
  ['lists', 'take 3 (iterate (append "ab") "")', '["", "ab", "abab"]'],
  ['lists', 'map length planets', '[7, 5, 5, 4]'],
  ['lists', 'filter (△ (△ false △) (\\bit _. bit)) digits', '[1, 3, 5, 7, 9]'],
])('in %s, %s is %s', async (name, expression, expected) => {
  const { programs } = await open(committed(`${name}.arboricx`));
  expect(print(valueOf(expression, programs), 'auto').text).toBe(expected);
});

test.each([
  ['△', 1, 0],
  ['△ (△ △) (△ △ △)', 3, 3],
  // An endless list is drawn only as far as it can be seen.
  ['(\\l. l l) (\\again. △ △ (again again))', 25, 24],
])('the picture of %s has %i leaves and %i boughs', async (tree, leaves, boughs) => {
  const { programs } = await open(committed('picture.arboricx'));
  const [file] = filesOf(valueOf(`draw (${tree})`, programs));
  const svg = Buffer.from(file.content).toString();
  const count = (part) => svg.split(part).length - 1;
  expect(file).toMatchObject({ name: 'plant.svg', mediaType: 'image/svg+xml' });
  expect([count("stroke='none'"), count('v-100'), count('<g ')]).toEqual([leaves, boughs, count('</g>')]);
});
