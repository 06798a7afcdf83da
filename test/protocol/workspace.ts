import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { draftUri } from '../../shared/protocol/sources';
import { scratchFolder } from '../support/files';
import { connect, uriOf } from '../support/lsp';
import { exportsIn } from '../support/packing';

/** A workspace with these files, of which the first is open. */
export async function workspace(files, { prepare = undefined, capabilities = undefined, options = undefined } = {}) {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  prepare?.(path);
  const client = await connect({ folder, capabilities, options });
  onTestFinished(() => client.stop());
  const [[first, text]] = Object.entries(files);
  const uri = uriOf(path(first));
  await client.open(uri, text, first.endsWith('.lamb') ? 'lambada' : 'tree-calculus');
  const nameOf = (other) => other.slice(uriOf(folder).length + 1);
  return {
    client,
    uri,
    path,
    problems: async (most = 2) => {
      await expect.poll(() => client.diagnostics.has(uri)).toBe(true);
      return client.diagnostics
        .get(uri)
        .filter(({ severity }) => severity <= most)
        .map(({ range, message }) => `${range.start.line + 1}: ${message}`);
    },
    run: async (expression) => {
      const outcome = await client.ask('evaluate', { uri: draftUri(uri), expression });
      return outcome.readings?.[0].text ?? outcome.error.message;
    },
    pack: async (params = {}) => {
      const { base64, ...rest } = await client.ask('pack', { uris: [uri], ...params });
      return { ...rest, exports: base64 && (await exportsIn(Buffer.from(base64, 'base64'))) };
    },
    rename: async (line, character, newName) => {
      const { changes } = await client.document('rename', uri, { position: { line, character }, newName });
      return Object.entries(changes)
        .flatMap(([other, edits]) =>
          edits.map(({ range: { start } }) => `${nameOf(other)}:${start.line}:${start.character}`),
        )
        .sort();
    },
  };
}
