import type { PackedFile } from '../../../shared/inspection/structure';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { extractInto, type Extraction } from '../../extraction';
import type { Platform } from '../../platform';
import type { Channel } from '../channel';
import type { Settings } from '../settings';
import { clientFolder } from './client-folder';

/** Writes to the folder at a URI, through the client where the platform has no disk for it. */
export async function extractTo(
  { platform, channel, settings }: { platform: Platform; channel: Channel; settings: Settings },
  files: Iterable<PackedFile>,
  folder: string,
  options: { overwrite: boolean; verb?: string },
): Promise<Extraction> {
  const disk = platform.diskOf(folder);
  if (!disk && !settings.isExtension) {
    throw new Error(`Files can be ${options.verb ?? 'extracted'} only to a folder on disk.`);
  }
  try {
    return await (disk?.extract(files, folder, options) ?? extractInto(files, clientFolder(channel, folder), options));
  } catch (error) {
    throw new Error(`Cannot write to that folder: ${reasonOf(error)}.`, { cause: error });
  }
}
