import { URI, Utils } from 'vscode-uri';
import { toBase64 } from '../../../shared/bytes/base64';
import type { TargetFolder } from '../../extraction';
import type { Channel } from '../channel';

/** A folder that only the client can write to. Any system may lie behind it, and it has no file modes. */
export function clientFolder(channel: Channel, folder: string): TargetFolder {
  const uriOf = (path: string) => Utils.joinPath(URI.parse(folder), path).toString();
  return {
    hasWindowsNames: true,
    foldsNames: true,
    occupantOf: async (path) => (await channel.ask('occupant', { uri: uriOf(path) })) ?? undefined,
    create: () => channel.ask('write', { uri: folder }),
    write: ({ path, file }) =>
      channel.ask('write', { uri: uriOf(path), base64: file?.content && toBase64(file.content) }),
  };
}
