import { printable } from '../../bytes/text';
import type { Declaration, SourceMap } from './source-map';

const MAX_COMMENT_LENGTH = 2000;
const MAX_EXCERPT_LENGTH = 100;
const MAX_PARAMETERS = 32;

/** The lines of comment directly above a definition, without their marks. */
export function commentOf({ text, language }: SourceMap, { extent }: Declaration): string[] {
  const from = Math.max(extent.start - MAX_COMMENT_LENGTH, 0);
  const lines = text
    .slice(from, extent.start)
    .split(/\r\n?|\n/)
    .slice(from > 0 ? 1 : 0, -1);
  let first = lines.length;
  while (lines[first - 1]?.startsWith(language.commentMark)) first--;
  return lines.slice(first).map((line) => line.replace(/^(-+|#+)/, '').trim());
}

/** The variables of the functions that a definition starts with, and that reach to its end. */
export function parametersOf({ text, language }: SourceMap, { variables, bodyStart, extent }: Declaration): string[] {
  const parameters: string[] = [];
  let after = bodyStart;
  for (const { name, declared, scopeEnd } of variables.slice(0, MAX_PARAMETERS)) {
    const around = `${text.slice(after, declared.start)}\n${text.slice(scopeEnd, extent.end)}`;
    if (/[^\s\\λ.:()]/.test(around.replace(new RegExp(`${language.commentMark}.*`, 'g'), ''))) break;
    parameters.push(name);
    after = declared.end;
  }
  return parameters;
}

/** One line: `name = \x y. …`, or the start of a definition that has no parameters. */
export function signatureOf(map: SourceMap, definition: Declaration): string {
  const { text, language } = map;
  const { declared, bodyStart, extent } = definition;
  const parameters = parametersOf(map, definition);
  const [first = '', ...more] = text
    .slice(bodyStart, extent.end)
    .trim()
    .split(/[\r\n]+/, 2);
  const body = parameters.length > 0 ? `${language.lambdaText(parameters)} …` : more.length > 0 ? `${first} …` : first;
  return printable(`${text.slice(declared.start, declared.end)} = ${body}`.replaceAll('\t', ' '), MAX_EXCERPT_LENGTH);
}
