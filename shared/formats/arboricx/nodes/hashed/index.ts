import { HASH_SIZE, NODE_COUNT_SIZE } from '../../constants';
import { hashDag } from '../../node-hash';
import { NodeFields, type Described } from '../fields';
import type { NodeKind } from '../kind';
import { checkHashes, checkReferences } from './check';
import { NODES_WORTH_SHARING, planHashing, workOnHashing } from './hashing';
import { completeIndex, linkNodes } from './link';
import { HASHED_LOOK } from './look';
import { scanEntries } from './scan';
import { HashedNodes, type HashedIndex } from './table';
import { nodesSectionSize, writeNodesSection } from './write';

export const hashedNodes: NodeKind = {
  referenceSize: HASH_SIZE,
  meaning: 'Every distinct subtree, stored once under its hash.',
  countSize: () => NODE_COUNT_SIZE,

  startChecking({ bytes, section, manifest, domain }, host, findings) {
    const { sha256 } = host;
    const hashing = planHashing(bytes, scanEntries(bytes, section, findings), domain, sha256);
    // A second core starts on the node hashes, and this one joins it once its other work is done.
    const assistance = hashing.status.length >= NODES_WORTH_SHARING ? host.share?.(hashing) : undefined;
    return async () => {
      const linked = linkNodes(bytes, hashing, findings);
      workOnHashing(hashing, sha256, host.progress);
      await assistance;
      const nodes = completeIndex(hashing, linked, domain, sha256);
      checkHashes(nodes, findings);
      // What is missing from a cut section is the cut, which has been reported.
      if (!section.isCut) checkReferences(nodes, manifest, findings);
      return nodes.index;
    };
  },

  open: (bytes, index, { sha256 }) => new HashedNodes(bytes, index as HashedIndex, sha256),
  withHashes: ({ index }) => index,
  fields: (bundle) => new NodeFields(bundle as Described<HashedNodes>, HASHED_LOOK),

  plan(dag, roots, { domain }, sha256) {
    const hashes = hashDag(dag, sha256, domain);
    return {
      length: nodesSectionSize(dag),
      fill: (space) => writeNodesSection(space, dag, hashes),
      references: roots.map((root) => hashes.subarray(root * HASH_SIZE, (root + 1) * HASH_SIZE)),
    };
  },
};
