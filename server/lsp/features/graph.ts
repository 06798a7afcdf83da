import { toHex } from '../../../shared/bytes/hex';
import type { Dag } from '../../../shared/calculus/dag';
import { HASH_SIZE } from '../../../shared/formats/arboricx/constants';
import { gistOf } from '../../../shared/inspection/gist';
import { graphOf, type GraphSource } from '../../../shared/inspection/graph';
import { exportNames } from '../../../shared/inspection/node-names';
import type { FileRequests } from '../../../shared/protocol/server';
import type { Context } from '../context';
import { resultToDraw } from '../files/results';
import { programsIn, type Snapshot } from '../files/snapshot';

export function provideGraph({ platform, channel, files, workspace }: Context): void {
  function sourceOf(snapshot: Snapshot, root: FileRequests['graph']['params']['root']): GraphSource {
    const programs = programsIn(snapshot);
    const elsewhere = (hash: string) => workspace.namesElsewhere(hash, snapshot.uri)[0]?.name;
    const gistIn = (dag: Dag) => (node: number, maxLength: number) =>
      gistOf(programs, { dag, root: node }, { maxLength });
    if ('resultId' in root) {
      const { tree, hashes, names } = resultToDraw(snapshot, root.resultId);
      const hashOf = (node: number) => toHex(hashes.subarray(node * HASH_SIZE, (node + 1) * HASH_SIZE));
      const entryOf = (node: number) => {
        const stored = programs.nodeWithHash(hashOf(node));
        return stored === undefined ? undefined : programs.entryOf(stored);
      };
      return {
        dag: tree.dag,
        root: root.node ?? tree.root,
        hashOf,
        entryOf,
        nameOf: (node) => names.get(node),
        likenessOf: (node) => elsewhere(hashOf(node)),
        gistOf: gistIn(tree.dag),
      };
    }
    if (programs.dag.left[root.node] === undefined) throw new Error('The file no longer has this node.');
    return {
      dag: programs.dag,
      root: root.node,
      hashOf: (node) => programs.hashOf(node),
      entryOf: (node) => programs.entryOf(node),
      nameOf: (node) =>
        exportNames(programs, node).find((name) => name === root.name) ?? exportNames(programs, node)[0],
      likenessOf: (node) => elsewhere(programs.hashOf(node)),
      gistOf: gistIn(programs.dag),
    };
  }

  channel.answer('graph', ({ uri, root, open }) =>
    files.use(uri, 'verified', (snapshot) => graphOf(sourceOf(snapshot, root), open)),
  );

  channel.answer('measure', ({ uri, nodes }, scope) =>
    files.useFor(scope, uri, 'verified', (snapshot, options) =>
      platform.runJob('measure', { dag: programsIn(snapshot).dag, nodes }, options),
    ),
  );
}
