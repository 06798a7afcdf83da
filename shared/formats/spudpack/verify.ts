import { crc32, crcText } from '../../bytes/crc32';
import { byteSize, counted, grouped } from '../../bytes/quantity';
import { between, slice, type ByteRange, type Located } from '../../bytes/range';
import { quote } from '../../bytes/text';
import { FindingList } from '../../inspection/finding';
import type { Report } from '../format';
import { SEVERITIES, type Code, type Complain } from './codes';
import { bodyOf, FIRST_VERSION_WITH_DEPENDENCIES, type Dependency, type Pack } from './layout';
import { MAX_ASSETS, MAX_DEPENDENCIES, MAX_NESTED_PACKS, MAX_NESTING, MAX_PACK_BYTES } from './limits';
import { nameOf, packAt, PackReader, varintText } from './reader';
import { PackRules } from './rules';

/** What all the packs of one file share. */
interface Run {
  readonly bytes: Uint8Array;
  readonly findings: FindingList<Code>;
  nestedPacks: number;
}

export function verifyFile(bytes: Uint8Array): Report<Pack> {
  const findings = new FindingList(SEVERITIES, bytes.length);
  const whole = { offset: 0, length: bytes.length };
  if (bytes.length > MAX_PACK_BYTES) {
    const message = `The file has ${counted(bytes.length, 'byte')}; expected at most ${byteSize(MAX_PACK_BYTES)}.`;
    findings.add('file-too-large', between(MAX_PACK_BYTES, bytes.length), message);
    return { findings: findings.finish(), index: packAt(bytes, whole) };
  }
  const index = new PackVerifier({ bytes, findings, nestedPacks: 0 }, whole, []).verify();
  return { findings: findings.finish(), index };
}

class PackVerifier {
  private readonly pack: Pack;
  private readonly reader: PackReader;
  private readonly rules: PackRules;

  /** `ancestry` has the quoted names of the dependencies that lead to this pack. */
  constructor(
    private readonly run: Run,
    range: ByteRange,
    private readonly ancestry: readonly string[],
  ) {
    this.pack = packAt(run.bytes, range);
    this.reader = new PackReader(run.bytes, this.pack, this.complain);
    this.rules = new PackRules(run.bytes, this.complain);
  }

  verify(): Pack {
    const { pack, reader } = this;
    reader.attempt(() => {
      reader.head();
      if (this.readAssets() && this.readDependencies()) this.checkEnd();
    });
    this.rules.checkHead(pack);
    if (pack.version) this.checkCrc();
    else pack.crc = undefined;
    return pack;
  }

  private readonly complain: Complain = (code, range, message) => {
    const { ancestry } = this;
    const placed = () => `In dependency ${ancestry.join(' › ')}: ${message()}`;
    this.run.findings.add(code, range, ancestry.length > 0 ? placed : message);
  };

  private readAssets(): boolean {
    const { pack, reader } = this;
    const count = (pack.assetCount = reader.varint('asset count'));
    if (!this.admits(count, 'assets', 'too-many-assets', MAX_ASSETS)) return false;
    const bounds = [reader.offset];
    try {
      while (bounds.length <= count.value) {
        this.rules.checkAsset(reader.asset());
        bounds.push(reader.offset);
      }
    } finally {
      pack.assetBounds = Uint32Array.from(bounds);
    }
    return true;
  }

  private readDependencies(): boolean {
    const { pack, reader } = this;
    const count = (pack.dependencyCount = reader.varint('dependency count'));
    const version = pack.version!.value;
    if (count.value > 0 && version < FIRST_VERSION_WITH_DEPENDENCIES) {
      const message = `The dependency count is ${varintText(count)}; expected 0 in a pack of version ${version}.`;
      this.complain('dependencies-unsupported', count, () => message);
    }
    if (!this.admits(count, 'dependencies', 'too-many-dependencies', MAX_DEPENDENCIES)) return false;
    while (pack.dependencies.length < count.value) {
      const dependency = reader.dependency();
      dependency.pack = this.verifyNested(dependency);
      this.rules.checkDependency(dependency);
      pack.dependencies.push(dependency);
    }
    return true;
  }

  /** Whether the records after a count are worth reading. */
  private admits(count: Located<number>, records: string, code: Code, most: number): boolean {
    const declared = `The count of ${records} is ${varintText(count)}`;
    if (count.value > most) {
      this.complain(code, count, () => `${declared}; expected at most ${grouped(most)}.`);
      return false;
    }
    if (count.value > this.reader.remaining) this.reader.runOut(count, declared);
    return true;
  }

  private verifyNested({ name, blob }: Dependency): Pack | undefined {
    const { run } = this;
    const ancestry = [...this.ancestry, quote(nameOf(run.bytes, name), 24)];
    if (ancestry.length > MAX_NESTING) {
      const message = `This dependency is nested ${ancestry.length} deep; expected at most ${MAX_NESTING}. It was not checked.`;
      run.findings.add('nesting-too-deep', blob.content, message);
      return undefined;
    }
    if (++run.nestedPacks <= MAX_NESTED_PACKS) return new PackVerifier(run, blob.content, ancestry).verify();
    if (run.findings.count('too-many-packs') === 0) {
      const message = `The file holds more than ${grouped(MAX_NESTED_PACKS)} nested packs. This one and those after it were not checked.`;
      run.findings.add('too-many-packs', blob.content, message);
    }
    return undefined;
  }

  private checkEnd(): void {
    const { offset, end, remaining } = this.reader;
    if (remaining === 0) return;
    const message = `Found ${counted(remaining, 'byte')} between the last record and the CRC; expected none.`;
    this.complain('trailing-bytes', between(offset, end), () => message);
  }

  private checkCrc(): void {
    const { pack } = this;
    if (!pack.crc) return;
    const computed = (pack.computedCrc = crc32(slice(this.run.bytes, bodyOf(pack))));
    if (computed === pack.crc.value) return;
    const message = `The stored CRC-32 is ${crcText(pack.crc.value)}, but the bytes before it give ${crcText(computed)}.`;
    this.complain('crc-mismatch', pack.crc, () => message);
  }
}
