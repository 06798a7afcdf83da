import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { BUNDLE_GLOB, FILE_PATTERNS } from '../../../shared/formats/file-patterns';
import { formatNamed, FORMATS } from '../../../shared/formats/registry';

const { customEditors, languages, menus } = manifest.contributes;
const ALL = Object.values(FILE_PATTERNS).flat();
const nameFor = (pattern) => pattern.replace('*', 'a');
const patternsOf = (id) => languages.find((language) => language.id === id).filenamePatterns;

test('the registry knows each format by its patterns, and by no others', () => {
  expect(FORMATS.map(({ id }) => id).sort()).toEqual(Object.keys(FILE_PATTERNS).sort());
  for (const [id, patterns] of Object.entries(FILE_PATTERNS))
    for (const pattern of patterns) expect(formatNamed(`folder/${nameFor(pattern)}`)?.id).toBe(id);
  expect(formatNamed('A.TRI.BUNDLE')?.id).toBe('arboricx');
  for (const name of ['a.bundle', 'a.tri-bundle', 'a.arboricx.txt', 'SHA512_B32__a.txt', 'xSHA512_B32__a'])
    expect(formatNamed(name), name).toBeUndefined();
});

test('the editor, the text forms and activation follow the list', () => {
  expect(customEditors[0].selector.map(({ filenamePattern }) => filenamePattern)).toEqual(ALL);
  expect(patternsOf('arboricx-listing')).toEqual(ALL.map((pattern) => `${pattern}.listing`));
  expect(patternsOf('arboricx-content')).toEqual(FILE_PATTERNS.arboricx.map((pattern) => `${pattern}.content`));
  expect(manifest.activationEvents).toContain(`workspaceContains:${BUNDLE_GLOB}`);
});

test('a menu entry that is offered by file name is offered for all patterns of a format, or for none', () => {
  const entries = Object.values(menus)
    .flat()
    .filter(({ when }) => /resource(Filename|Extname)/.test(when));
  const formatsOf = {};
  for (const { command, when } of entries) {
    const [, source] = /resourceFilename =~ \/(\S+)\//.exec(when);
    const isOffered = (pattern) => new RegExp(source).test(nameFor(pattern));
    const formats = Object.keys(FILE_PATTERNS).filter((id) => FILE_PATTERNS[id].some(isOffered));
    for (const id of formats) expect(FILE_PATTERNS[id].filter(isOffered), command).toEqual(FILE_PATTERNS[id]);
    formatsOf[command] = formats;
  }
  expect(formatsOf).toMatchObject({
    'arboricx.verify': Object.keys(FILE_PATTERNS),
    'arboricx.pack': ['arboricx'],
    'arboricx.compare': ['arboricx'],
    'arboricx.extract': ['spudpack'],
  });
});
