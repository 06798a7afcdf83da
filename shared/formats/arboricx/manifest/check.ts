import type { ByteRange } from '../../../bytes/range';
import { decodeUtf8, encodeUtf8, quote } from '../../../bytes/text';
import { textFix } from '../../../inspection/fix';
import type { Findings } from '../codes';
import { EARLY_HASH_DOMAIN, EXPORT_KIND, MANIFEST_TEXT_NAMES, METADATA_KEYS } from '../constants';
import { judgeText, textInForce, type Dialect } from '../dialects';
import type { Manifest, Text } from './model';

/** Section 4.7 of the specification, and what it permits but a writer would want to know. */
export function checkManifest(manifest: Manifest, dialect: Dialect, findings: Findings): void {
  // Without a digest to say that the manifest is as written, what a derailed decoder read is no evidence.
  if (!manifest.isWhole && dialect.directory === 'bare') return;
  const { capabilities, closure, roots, exports } = manifest;
  checkTexts(manifest, dialect, findings);
  for (const capability of capabilities?.items ?? []) {
    findings.add(
      'capabilities-unsupported',
      placeOf(capability, manifest),
      `The bundle asks for the capability ${quote(capability.value)}; version 1 allows none.`,
    );
  }
  if (closure && closure.value !== 'complete') {
    findings.add(
      'closure-not-complete',
      closure,
      `The closure is ${quote(closure.value)}; expected "complete", with every node in this file.`,
    );
  }
  if (roots?.count.value === 0)
    findings.add('no-roots', roots.count, 'The manifest has no roots; expected at least one.');
  if (exports?.count.value === 0)
    findings.add('no-exports', exports.count, 'The manifest has no exports; expected at least one.');
  roots?.items.forEach(({ role }, index) => {
    const expected = index === 0 ? 'default' : 'root';
    if (role.value !== expected)
      findings.add(
        'root-role',
        placeOf(role, manifest),
        `Root ${index} has the role ${quote(role.value)}; expected "${expected}".`,
      );
  });
  checkExports(manifest, dialect, findings);
  checkMetadata(manifest, findings);
}

/** An empty text has no bytes of its own, so its fault is at the length before it. */
function placeOf(text: Text, { encoding }: Manifest): ByteRange {
  const length = encoding === 'binary' ? 4 : 1;
  return text.length > 0 ? text : { offset: text.offset - length, length };
}

function checkTexts(manifest: Manifest, dialect: Dialect, findings: Findings): void {
  for (const name of MANIFEST_TEXT_NAMES) {
    const text = manifest.texts[name];
    const judgement = text && judgeText(dialect, name, text.value);
    if (!text || judgement === 'right') continue;
    const [found, expected] = [`The manifest's ${name} is ${quote(text.value)}`, dialect.texts[name]];
    const message = `${found}; expected "${expected}".`;
    const place = placeOf(text, manifest);
    const fix = () => textFix(text, name, encodeUtf8(expected));
    if (name === 'runtimeEvaluation') {
      findings.add('evaluation-order', place, `${message} Exports are evaluated in normal order all the same.`);
    } else if (judgement === 'unfamiliar') {
      findings.add('unfamiliar-value', place, `${found}; we assume "${expected}" of such bundles, and read it alike.`);
    } else {
      const origin = text.value === EARLY_HASH_DOMAIN ? ' An early writer made this bundle.' : '';
      findings.add('manifest-constant', place, message + origin, fix);
    }
  }
}

function checkExports(manifest: Manifest, dialect: Dialect, findings: Findings): void {
  const usualAbi = textInForce(dialect, manifest, 'runtimeAbi');
  const names = new Set<string>();
  for (const { name, kind, abi } of manifest.exports?.items ?? []) {
    const subject = `The export ${quote(name.value)}`;
    if (name.value === '')
      findings.add(
        'export-name-empty',
        placeOf(name, manifest),
        'This export has an empty name; expected at least one character.',
      );
    else if (names.has(name.value))
      findings.add(
        'export-name-duplicate',
        name,
        `${subject} has the name of an earlier export, which is the one that the name selects.`,
      );
    names.add(name.value);
    if (kind.value !== EXPORT_KIND)
      findings.add(
        'export-kind',
        placeOf(kind, manifest),
        `${subject} has the kind ${quote(kind.value)}; expected "${EXPORT_KIND}".`,
      );
    if (abi.value !== usualAbi && abi.value !== dialect.texts.runtimeAbi) {
      findings.add(
        'export-abi',
        placeOf(abi, manifest),
        `${subject} has the ABI ${quote(abi.value)}; expected ${quote(usualAbi)}.`,
      );
    }
  }
}

function checkMetadata({ metadata, encoding }: Manifest, findings: Findings): void {
  const seen = new Set<string>();
  for (const { entry, tag, value } of metadata?.items ?? []) {
    const key = typeof tag === 'number' ? METADATA_KEYS[tag - 1] : undefined;
    if (!key) continue;
    if (seen.has(key))
      findings.add('metadata-duplicate', entry, `The metadata field "${key}" occurs again; the first one counts.`);
    seen.add(key);
    if (encoding === 'binary' && decodeUtf8(value.value) === undefined) {
      findings.add(
        'invalid-utf8',
        value,
        `The metadata field "${key}" is not valid UTF-8. Was it written in another encoding, such as Latin-1?`,
      );
    }
  }
}
