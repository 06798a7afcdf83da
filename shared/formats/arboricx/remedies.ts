import type { Remedy } from '../../inspection/remedy';
import type { Host } from '../format';
import { CAUSE_CODES, type CauseCode, type Code } from './codes';

/** Each loads its code when it is applied, so that verification starts without it. */
export const remedies: readonly (Remedy<Host> & { resolves: readonly (Code | CauseCode)[] })[] = [
  {
    id: 'repair',
    title: 'Repair',
    kind: 'repair',
    resolves: [],
    apply: async (bytes, host) => (await import('./repair')).repair(bytes, host),
  },
  {
    id: 'correct-mistakes',
    title: "Correct the Writer's Mistakes",
    kind: 'rewrite',
    resolves: CAUSE_CODES,
    apply: async (bytes, host) => (await import('./causes')).correct(bytes, host),
  },
  {
    id: 'recompute-digests',
    title: 'Recompute Section Digests',
    kind: 'rewrite',
    resolves: ['section-digest-mismatch'],
    apply: async (bytes, host) => (await import('./rewrites/recompute-digests')).apply(bytes, host),
  },
  {
    id: 'rehash-nodes',
    title: 'Rehash All Nodes',
    kind: 'rewrite',
    resolves: ['node-hash-mismatch', 'hash-domain-mismatch', 'node-duplicate'],
    apply: async (bytes, host) => (await import('./rewrites/rehash-nodes')).apply(bytes, host),
  },
  {
    id: 'drop-unreachable',
    title: 'Drop Unreachable Nodes',
    kind: 'rewrite',
    resolves: ['node-unreachable'],
    apply: async (bytes, host) => (await import('./rewrites/drop-unreachable')).apply(bytes, host),
  },
  {
    id: 'convert-manifest',
    title: 'Convert CBOR Manifest',
    kind: 'rewrite',
    resolves: ['legacy-manifest', 'legacy-magic'],
    apply: async (bytes, host) => (await import('./rewrites/convert-manifest')).apply(bytes, host),
  },
  {
    id: 'save-intact',
    title: 'Save Intact Exports',
    kind: 'rewrite',
    makesNewFile: true,
    resolves: [
      'section-out-of-bounds',
      'node-unknown-type',
      'node-bad-length',
      'nodes-truncated',
      'node-hash-mismatch',
      'root-missing',
      'export-missing',
      'child-not-earlier',
      'child-missing',
      'closure-incomplete',
    ],
    apply: async (bytes, host) => (await import('./rewrites/save-intact')).apply(bytes, host),
  },
];
