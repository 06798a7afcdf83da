import { MAX_FILE_BYTES } from '../../../bytes/limits';
import { memoryBeside } from '../../../bytes/memory';
import { slice } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { UNKNOWN } from '../../../calculus/dag';
import type { Host } from '../../format';
import { newFindings } from '../codes';
import { SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { checkFrame } from '../frame';
import { hashPayload } from '../node-hash';
import { nodeKindOf } from '../nodes';
import { checkNamed } from '../nodes/check';
import { NODES_WORTH_SHARING, planHashing } from '../nodes/hashed/hashing';
import { completeIndex, linkNodes } from '../nodes/hashed/link';
import { scanEntries } from '../nodes/hashed/scan';
import { WRONG_HASH, type Entries } from '../nodes/table';
import { setField } from '../writer/style';
import { attempt, expect, FieldReader } from './field-reader';
import { workOnRecipe, type RecipeJob, type Template } from './hasher';
import { roomForNodes, writeNodes } from './nodes';
import { sectionOf, type Explanation } from './search';

/**
 * The file in the specified layout, with the node hashes that its writer gave it, and with no digests yet. Undefined
 * when a node that the search did not look at does not fit.
 */
export function transcode(bytes: Uint8Array, explanation: Explanation, sha256: Sha256): Uint8Array | undefined {
  const { container, layout, nodes, domain } = explanation;
  const { sections, isIndexed } = container;
  const head = container.writeHead();
  const manifest = explanation.manifest.write();
  const reader = new FieldReader(bytes, sectionOf(container, SECTION_NODES), layout);
  const others = sections.filter(({ type }) => type !== SECTION_MANIFEST && type !== SECTION_NODES);
  const nodesRoom = roomForNodes(reader, isIndexed);
  const room = others.reduce((sum, { data }) => sum + data.length, head.bytes.length + manifest.length + nodesRoom);
  return attempt(() => {
    expect(room <= MAX_FILE_BYTES);
    const result = new Uint8Array(memoryBeside(bytes, room));
    result.set(head.bytes);
    let end = head.bytes.length;
    for (const section of sections.toSorted((a, b) => a.data.offset - b.data.offset)) {
      const content = section.type === SECTION_MANIFEST ? manifest : slice(bytes, section.data);
      let { length } = content;
      if (section.type === SECTION_NODES) {
        const space = result.subarray(end, end + nodesRoom);
        length = writeNodes(reader, isIndexed, nodes.countField, space, (data) => hashPayload(data, sha256, domain));
      } else result.set(content, end);
      const places = head.places[sections.indexOf(section)]!;
      setField(result, places.offset, end);
      setField(result, places.length, length);
      end += length;
    }
    return result.subarray(0, end);
  });
}

/**
 * Whether the usual checks pass on the transcoded file, with node hashes made by the writer's recipe. The digests have
 * been checked already, on the bytes as they are.
 */
export async function verifies(bytes: Uint8Array, { recipe, domain }: Explanation, host: Host): Promise<boolean> {
  const findings = newFindings(bytes);
  const { container, manifest, dialect } = checkFrame(bytes, findings);
  const section = container.nodes;
  if (findings.errors.length > 0 || !section || (dialect.nodes === 'hashed') !== (recipe !== undefined)) return false;
  const { sha256 } = host;
  if (!recipe) {
    await nodeKindOf(dialect).startChecking({ bytes, section, manifest, domain }, { sha256 }, findings)();
    return findings.errors.length === 0;
  }
  const entries = scanEntries(bytes, section, findings);
  if (findings.errors.length > 0) return false;
  const hashing = startHashing(bytes, entries, recipe.template, domain, host);
  const linked = linkNodes(bytes, entries, findings);
  const job = await hashing.finish();
  if (job.status.includes(WRONG_HASH)) return false;
  checkNamed(completeIndex(job, linked, domain, sha256), manifest, findings);
  // With every child there, the closure of every root is complete.
  return findings.errors.length === 0 && !linked.links.left.includes(UNKNOWN) && !linked.links.right.includes(UNKNOWN);
}

/** As `verifies`, for a file in the specified layout whose verification has left only its hashes in doubt. */
export async function hashesHold(
  bytes: Uint8Array,
  { starts }: Entries,
  { recipe, domain }: Explanation,
  host: Host,
): Promise<boolean> {
  const status = new Uint8Array(memoryBeside(bytes, starts.length - 1));
  const job = await startHashing(bytes, { starts, status }, recipe!.template, domain, host).finish();
  return !job.status.includes(WRONG_HASH);
}

function startHashing(bytes: Uint8Array, entries: Entries, template: Template, domain: string, host: Host) {
  const job: RecipeJob = { ...planHashing(bytes, entries, domain, host.sha256), template };
  const assistance = job.status.length >= NODES_WORTH_SHARING ? host.share?.(job) : undefined;
  return {
    async finish(): Promise<RecipeJob> {
      workOnRecipe(job, host.sha256);
      await assistance;
      return job;
    },
  };
}
