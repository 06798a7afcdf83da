import { newFindings, type Findings } from './codes';
import { checkContainer } from './container/check';
import type { Container, Section } from './container/model';
import { readContainer } from './container/read';
import { identifyDialect, usualDialect, type Dialect } from './dialects';
import { readManifest } from './manifest';
import { checkManifest } from './manifest/check';
import type { DecodedManifest } from './manifest/model';

/** All of a bundle but its nodes, which is quick to read at any size. */
export interface Frame {
  readonly container: Container;
  readonly manifest: DecodedManifest | undefined;
  readonly dialect: Dialect;
}

export function readFrame(bytes: Uint8Array, findings = newFindings(bytes)): Frame {
  const container = readContainer(bytes);
  const section = readable(container.manifest);
  // The faults of a cut manifest are the cut, which is reported with the directory.
  const faults = section?.isCut ? newFindings(bytes) : findings;
  const manifest = section && readManifest(bytes, section.data, faults, usualDialect(container.kind));
  return { container, manifest, dialect: identifyDialect(container.kind, container.header?.magic.value, manifest) };
}

export function checkFrame(bytes: Uint8Array, findings: Findings): Frame {
  const frame = readFrame(bytes, findings);
  const { container, manifest, dialect } = frame;
  checkContainer(bytes, container, dialect, findings);
  if (manifest) checkManifest(manifest, dialect, findings);
  if (manifest && dialect.note && !container.manifest!.isCut) {
    const [code, message] = dialect.note;
    findings.add(code, { offset: container.manifest!.data.offset, length: 1 }, message);
  }
  return frame;
}

export function readable(section: Section | undefined): Section | undefined {
  return section?.isCut && section.data.length === 0 ? undefined : section;
}
