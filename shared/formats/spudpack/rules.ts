import { counted } from '../../bytes/quantity';
import { slice, type Located } from '../../bytes/range';
import { pathFault, pathHazard, windowsHazard } from '../../bytes/stored-path';
import { decodeUtf8, quote } from '../../bytes/text';
import type { Complain } from './codes';
import { isCut, LATEST_VERSION, octal, PERMISSION_BITS } from './layout';
import type { Asset, Dependency, Pack, Sized } from './layout';
import { isKnownVersion, nameOf } from './reader';

const MODE_BITS = 0o7777;
const UTF8_CHUNK_BYTES = 2 ** 24;

/** The rules for the values in one pack's records. */
export class PackRules {
  private readonly paths = new Set<string>();
  private readonly dependencyNames = new Set<string>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly complain: Complain,
  ) {}

  checkHead({ version, flags, tag, source }: Pack): void {
    if (version && !isKnownVersion(version.value)) {
      const nearest = version.value === 0 ? 1 : LATEST_VERSION;
      const message = `The version is ${version.value}; expected 1 to ${LATEST_VERSION}. The rest is read as version ${nearest}.`;
      this.complain('unsupported-version', version, () => message);
    }
    if (flags && flags.value !== 0) {
      this.complain('unsupported-flags', flags, () => `The flags byte is ${flags.value}; expected 0.`);
    }
    this.checkTag(tag);
    if (source) this.checkUtf8('source', source);
  }

  checkAsset({ path, mode, data }: Asset): void {
    const name = nameOf(this.bytes, path);
    this.checkPath(name, path);
    if (name.includes('\ufffd')) this.checkUtf8('asset path', path);
    const hasMode = () => `${quote(name)} has mode ${octal(mode.value)}`;
    if (mode.value > MODE_BITS) {
      this.complain('bad-mode', mode, () => `${hasMode()}; expected at most ${octal(MODE_BITS)}.`);
    } else if (mode.value > PERMISSION_BITS) {
      const advice = 'with a setuid, setgid or sticky bit; expected permission bits only. Extraction drops the others.';
      this.complain('special-mode-bits', mode, () => `${hasMode()}, ${advice}`);
    }
    if (name.endsWith('/') && data.content.length > 0) {
      const held = counted(data.content.length, 'byte');
      const message = () => `${quote(name)} ends in a slash, so it is an empty folder, but it holds ${held}.`;
      this.complain('folder-with-data', data.size, message);
    }
  }

  checkDependency({ name, tag, pack }: Dependency): void {
    const text = nameOf(this.bytes, name);
    const fault = text.includes('/') ? 'holds a slash' : pathFault(text);
    const hazard = pathHazard(text);
    const theName = `The dependency name ${quote(text)}`;
    if (fault) {
      this.complain('bad-dependency-name', placeOf(name), () => `${theName} ${fault}; expected a bare identifier.`);
    } else if (hazard) {
      this.complain('unsafe-path', name.content, () => `${theName} ${hazard}. Extraction refuses it.`);
    }
    if (this.dependencyNames.has(text)) {
      this.complain('duplicate-dependency', placeOf(name), () => `${theName} is used twice; expected each name once.`);
    }
    this.dependencyNames.add(text);
    this.checkUtf8('dependency name', name);
    this.checkTag(tag);
    if (tag && pack?.tag && tag.value !== pack.tag.value) {
      const message = `${quote(text)} is recorded with version tag ${tag.value}, but its pack has tag ${pack.tag.value}.`;
      this.complain('version-tag-mismatch', tag, () => message);
    }
  }

  private checkPath(name: string, path: Sized): void {
    const thePath = () => `The asset path ${quote(name)}`;
    const fault = pathFault(name);
    const hazard = pathHazard(name);
    const quirk = windowsHazard(name);
    if (fault) {
      this.complain('bad-path', placeOf(path), () => `${thePath()} ${fault}; expected a normalised relative path.`);
    } else if (hazard) {
      this.complain('unsafe-path', path.content, () => `${thePath()} ${hazard}. Extraction refuses it.`);
    } else {
      if (quirk) this.complain('unportable-path', path.content, () => `${thePath()} ${quirk}.`);
      if (this.paths.has(name)) {
        this.complain('duplicate-path', path.content, () => `${thePath()} is used twice. Extraction refuses it.`);
      }
      this.paths.add(name);
    }
  }

  private checkTag(tag: Located<number> | undefined): void {
    if (tag?.value === 0) this.complain('bad-version-tag', tag, () => 'The version tag is 0; expected at least 1.');
  }

  private checkUtf8(what: string, text: Sized): void {
    if (isCut(text) || isUtf8(slice(this.bytes, text.content))) return;
    this.complain('invalid-utf8', text.content, () => `The ${what} holds bytes that are not UTF-8; expected text.`);
  }
}

/** Empty text has no bytes to point at, so its length stands for it. */
function placeOf({ size, content }: Sized) {
  return content.length > 0 ? content : size;
}

/** In pieces, because a source may be longer than a string can be. */
function isUtf8(bytes: Uint8Array): boolean {
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + UTF8_CHUNK_BYTES;
    // Cut before the start of a character, which is at most three continuation bytes back.
    for (let back = 0; back < 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80; back++) end--;
    if (decodeUtf8(bytes.subarray(start, end)) === undefined) return false;
  }
  return true;
}
