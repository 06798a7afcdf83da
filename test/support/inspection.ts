import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { nativeSha256 } from '../../server/node/sha256';
import { arboricx } from '../../shared/formats/arboricx';
import { namingTricuSource } from '../../shared/formats/tricu-source';
import { verifyBundle } from '../../shared/formats/arboricx/verify';
import { detectFormat } from '../../shared/formats/registry';
import { cardFor } from '../../shared/inspection/card';
import { trailAt } from '../../shared/inspection/locate';

export const HOST = { sha256: nativeSha256 };

/**
 * The search for a writer's mistakes changes no finding, and takes far longer than the rest. So only one bundle in eight
 * gets it, which still shows that it copes with any input.
 */
async function verify(format, bytes, host) {
  if (format !== arboricx || crc32(bytes) % 8 === 0) return format.verify(bytes, host);
  const { findings, index } = await verifyBundle(bytes, host);
  return { findings: namingTricuSource(findings, host.fileName, bytes), index };
}

export async function inspect(bytes, options = {}) {
  // The search takes milliseconds, which thousands of damaged files would add up. It has tests of its own.
  const host = { ...HOST, skipsCauses: true, ...options };
  const format = await detectFormat(bytes, host.fileName).load();
  // Cloned, as it is when it comes from a worker.
  const { findings, index } = structuredClone(await verify(format, bytes, host));
  return { findings, structure: format.describe(bytes, index, host), preview: format.describe(bytes, undefined, host) };
}

/** Holds any input of any format to what the views rely on. Returns the inspection. */
export async function expectSoundInspection(bytes, options = {}) {
  const inspection = await inspect(bytes, options);
  const file = { name: 'file', offset: 0, length: bytes.length };
  for (const finding of inspection.findings) {
    assertInside(finding, file);
    assertPlain(finding.message);
  }
  for (const { title, summary, fields } of [inspection.structure, inspection.preview]) {
    [title, ...summary].forEach(assertPlain);
    assertCovers(fields, file, file);
  }
  const lastOfEach = inspection.structure.fields.map(({ children }) => children?.at(children.length - 1));
  assert.ok(!lastOfEach.some((field) => field?.note === 'verifying…'), 'a field still waits for verification');
  assertHovers(inspection, file);
  return inspection;
}

/** At each finding, where the damage is, and at each export, which may lead to it. */
function assertHovers({ structure, findings }, file) {
  const places = [...findings, ...(structure.programs?.exports ?? []).map(({ range }) => range)];
  for (const { offset } of places.slice(0, 20).filter(({ offset }) => offset < file.length)) {
    const card = cardFor(structure, trailAt(structure.fields, offset), findings, () => []);
    assertInside(card, file);
    [...(card.source?.split('\n') ?? []), ...card.facts.map(({ value }) => value)].forEach(assertPlain);
  }
}

function assertCovers(fields, parent, file) {
  let covered = parent.offset;
  let previous = parent.offset;
  for (let index = 0; index < fields.length; index++) {
    const field = fields.at(index);
    assertInside(field, parent);
    if (fields.offsetAt) assert.equal(fields.offsetAt(index), field.offset);
    assert.ok(field.offset >= previous, `${field.name} is out of order in ${parent.name}`);
    assert.ok(field.offset <= covered, `no field of ${parent.name} covers offset ${covered}`);
    previous = field.offset;
    covered = Math.max(covered, field.offset + field.length);
    const facts = field.facts?.() ?? [];
    [
      field.name,
      field.value,
      field.brief,
      field.note,
      field.meaning,
      ...facts.flatMap(({ label, value }) => [label, value]),
    ].forEach(assertPlain);
    for (const { target } of [field, ...facts]) if (target && 'offset' in target) assertInside(target, file);
    if (field.children?.length) assertCovers(field.children, field, file);
  }
  assert.equal(covered, parent.offset + parent.length, `the fields of ${parent.name} stop short`);
}

function assertInside({ offset, length, name, code }, parent) {
  const isInside =
    Number.isInteger(offset + length) &&
    length >= 0 &&
    offset >= parent.offset &&
    offset + length <= parent.offset + parent.length;
  assert.ok(isInside, `${name ?? code ?? 'a target'} (${offset}, ${length}) is outside ${parent.name}`);
}

function assertPlain(text = '') {
  assert.doesNotMatch(text, /[\p{Cc}\p{Bidi_Control}]/u);
}
