import { encodeUtf8 } from '../../../shared/bytes/text';
import { withoutFaulty } from '../../../shared/languages/analysis/faulty';
import type { DraftOrder } from '../../jobs/source-jobs';
import { faultsOf } from './diagnostics';
import type { Folder } from './folder';
import type { Module } from './modules';
import type { Source } from './source';
import type { Trees } from './tree-context';

export interface RunPlan {
  /** Changes whenever what would run does. */
  readonly id: string;
  readonly source: Source;
  readonly folder: Folder;
  /** The source, and the files that it needs. */
  readonly modules: readonly Module[];
}

export async function planRun(trees: Trees, source: Source): Promise<RunPlan> {
  const folder = await trees.lendersTo(source);
  const modules = folder.closure();
  return { id: modules.map(({ id }) => id).join(), source, folder, modules };
}

/** An error in one definition does not keep the others from running. */
export async function readRun(trees: Trees, { source, folder, modules }: RunPlan): Promise<DraftOrder> {
  const { text, faulty } = withoutFaulty(source.map, faultsOf(source, folder).errors);
  const [own, ...others] = await Promise.all(modules.map((module) => trees.modules.inputOf(module)));
  return {
    inputs: [{ name: own!.name, bytes: encodeUtf8(text) }, ...others],
    names: [...source.map.definitions.map(({ name }) => name), ...folder.own.uses],
    faulty,
  };
}
