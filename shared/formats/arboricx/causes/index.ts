// Names the mistakes of a bundle's writer. docs/causes.md says which are known.
//
// fields.ts lists the fields of the format, and mistakes.ts the ways to write them wrongly, as data. container.ts,
// manifest.ts and nodes.ts read a file under any such layout, and recipes.ts and digests.ts hash it by any recipe.
// search.ts looks for mistakes under which the file can be read, proof.ts verifies it so, and tell.ts words them.
import { slice } from '../../../bytes/range';
import { gistOfCause, type Cause } from '../../../inspection/cause';
import { cite, firstError } from '../../../inspection/finding';
import type { RemedyOutcome } from '../../../inspection/remedy';
import type { Host, Report } from '../../format';
import { newFindings } from '../codes';
import { checkContainer } from '../container/check';
import { readContainer } from '../container/read';
import { INDEXED } from '../dialects';
import type { HashedIndex } from '../nodes/hashed/table';
import { verifyBundle, type BundleIndex } from '../verify';
import { settledContainer } from './container';
import { hasOneWrongByte, isOneSlipApart } from './damage';
import { Digester } from './digests';
import { ENTRY } from './fields';
import { hashesHold, transcode, verifies } from './proof';
import { Search, type Explanation } from './search';
import { tell } from './tell';

const ABOUT_HASHES = ['node-hash-mismatch', 'hash-domain-mismatch', 'section-digest-mismatch'];

interface Proven {
  readonly causes: Cause[];
  readonly explanation: Explanation;
  readonly transcoded: Uint8Array;
}

export async function findCauses(bytes: Uint8Array, report: Report<BundleIndex>, host: Host): Promise<Cause[]> {
  return (await prove(bytes, report, host))?.causes ?? [];
}

/** The file that the writer would have written without its mistakes. */
export async function correct(bytes: Uint8Array, host: Host): Promise<RemedyOutcome> {
  const report = await verifyBundle(bytes, host);
  const fault = firstError(report.findings);
  if (!fault) return { done: false, reason: 'The bundle is already valid.' };
  const proven = await prove(bytes, report, host);
  if (!proven) return { done: false, reason: `No known mistake of a writer explains ${cite(fault)}` };
  const { causes, explanation, transcoded } = proven;
  let result: Uint8Array = new Uint8Array(transcoded);
  for (const { digest, data } of readContainer(result).sections)
    if (digest) result.set(host.sha256.digest(slice(result, data)), digest.offset);
  if (explanation.recipe && !explanation.recipe.isSpecified) {
    const rehashed = await (await import('../rewrites/rehash-nodes')).apply(result, { sha256: host.sha256 });
    if (!rehashed.done) return rehashed;
    result = rehashed.bytes;
  }
  const isTypeLost = explanation.layout[ENTRY.type.id]!.isLeftOut && explanation.container.sections.length > 2;
  const caveat = isTypeLost ? " Nothing tells an optional section's type, so the sections are numbered in order." : '';
  return {
    done: true,
    bytes: result,
    summary: `Writes the same content without the writer's ${causes.length === 1 ? 'mistake' : 'mistakes'}, to compare its output with.${caveat}`,
    changes: causes.map((cause) => ({ offset: cause.offset, length: cause.length, message: gistOfCause(cause) })),
  };
}

/** The `report` of the usual verification saves doing its work again. */
async function prove(bytes: Uint8Array, report: Report<BundleIndex>, host: Host): Promise<Proven | undefined> {
  const { sha256 } = host;
  const container = readContainer(bytes);
  const digester = new Digester(bytes, sha256);
  digester.remember(container.sections, report.index.digests);
  const faults = newFindings(bytes);
  if (container.kind === 'bare') checkContainer(bytes, container, INDEXED, faults);
  const settled = faults.errors.length === 0 ? settledContainer(bytes, container) : undefined;

  const [explanation, ...rivals] = new Search(bytes, sha256, digester, settled).run();
  if (!explanation) return undefined;
  const isLaidOutRight = explanation.mistakes.length === 0;
  const transcoded = isLaidOutRight ? bytes : transcode(bytes, explanation, sha256);
  if (!transcoded) return undefined;
  const { isIndexed } = explanation.container;
  if (isIndexed && (isOneSlipApart(bytes, transcoded) || (await hasOneWrongByte(bytes, explanation, host))))
    return undefined;
  const linked = isLaidOutRight && soundlyLinked(report);
  if (!(await (linked ? hashesHold(bytes, linked, explanation, host) : verifies(transcoded, explanation, host))))
    return undefined;
  return { causes: tell(bytes, explanation, rivals, sha256), explanation, transcoded };
}

/** The nodes, if nothing is wrong but hashes and digests, and each reference was found by a hash as it is stored. */
function soundlyLinked({ findings, index }: Report<BundleIndex>): HashedIndex | undefined {
  const nodes = index.nodes as HashedIndex | undefined;
  const isSound = findings.every(({ severity, code }) => severity !== 'error' || ABOUT_HASHES.includes(code));
  return isSound && nodes?.byComputedHash.size === 0 ? nodes : undefined;
}
