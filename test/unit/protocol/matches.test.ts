import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arbor } from '../../../shared/formats/arbor';
import {
  BLOCK_BYTES,
  countMatches,
  matchesWithin,
  parseQuery,
  patternMatches,
} from '../../../shared/inspection/matches';
import { SAMPLES } from '../../support/arbor';

function search(bytes, text, matchCase = false) {
  const sought = parseQuery({ text, matchCase }, undefined);
  return {
    ...patternMatches(bytes, sought.pattern, countMatches(bytes, sought.pattern)),
    starts: (offset = 0, length = bytes.length) =>
      matchesWithin(bytes, sought, { offset, length }).map((match) => match.offset),
  };
}

test.each([
  ['Tree tree TREE', 'tree', false, [0, 5, 10]],
  ['Tree tree TREE', 'tree', true, [5]],
  ['[ { @ `', '[', false, [0]],
  ['Ü ü', 'ü', false, [0, 3]],
  ['Ü ü', 'ü', true, [3]],
  ['Р р а', 'р', false, [0, 3]],
  ['STRAßE straße', 'Straße', false, [0, 8]],
  ['J j', '4a', false, [0]],
  ['face FACE', '"face"', false, [0, 5]],
  ['AB AC', '#414', false, [0, 3]],
  ['#include', '#inc', false, [0]],
  ['zzzz', 'zz', false, [0, 1, 2]],
])('in %j, %j with matchCase %s is at %j', (text, query, matchCase, starts) => {
  expect(search(Buffer.from(text), query, matchCase).starts()).toEqual(starts);
});

test('counts, steps and marks agree with a plain search, across blocks and round the ends', () => {
  const size = 3 * BLOCK_BYTES + 2;
  const nearEdge = fc
    .tuple(fc.nat(3), fc.integer({ min: -4, max: 4 }))
    .map(([block, by]) => Math.max(-1, block * BLOCK_BYTES + by));
  fc.assert(
    fc.property(fc.array(nearEdge), nearEdge, (places, from) => {
      const bytes = Buffer.alloc(size);
      for (const place of places) bytes[place] = bytes[place + 1] = 1;
      const all = [];
      for (let at = bytes.indexOf('0101', 0, 'hex'); at >= 0; at = bytes.indexOf('0101', at + 1, 'hex')) all.push(at);
      const { total, nearest, starts, overview } = search(bytes, '01 01');
      const matchAt = (offset) =>
        offset === undefined ? undefined : { offset, length: 2, index: all.indexOf(offset) };
      expect(total).toBe(all.length);
      expect(nearest(from, 1)).toEqual(matchAt(all.find((at) => at >= from) ?? all[0]));
      expect(nearest(from, -1)).toEqual(matchAt(all.findLast((at) => at <= from) ?? all.at(-1)));
      expect(starts(from, 3)).toEqual(all.filter((at) => at >= from - 1 && at < from + 3));
      expect(overview[0]).toBe(all[0]);
    }),
  );
});

test('an Arbor ID, as it is shown, finds the hash that it spells', () => {
  const found = [...SAMPLES.values()].flatMap((bytes) => {
    const structure = arbor.describe(bytes, undefined, {});
    const links = Array.from({ length: structure.fields.length }, (_, i) => structure.fields.at(i));
    return links
      .filter(({ target }) => target?.sibling)
      .map(({ value, offset, length }) => {
        const sought = parseQuery({ text: ` ${value}`, matchCase: false }, structure);
        return matchesWithin(bytes, sought, { offset, length }).map((match) => match.offset - offset);
      });
  });
  expect(new Set(found.map(String))).toEqual(new Set(['3']));
});
