import { URI, Utils } from 'vscode-uri';
import { equalBytes } from '../../shared/bytes/compare';
import { MAX_BROWSER_FILE_BYTES } from '../../shared/bytes/limits';
import type { Platform } from '../platform';
import { jobsFrom } from './jobs';
import { webSha256 } from '../../shared/bytes/web-sha256';

export function browserPlatform(jobScript: Blob): Platform {
  return {
    sha256: webSha256,
    memory: {
      maxFileBytes: MAX_BROWSER_FILE_BYTES,
      allocate: (size) => new Uint8Array(size),
      release: () => undefined,
      areEqual: equalBytes,
    },
    runJob: jobsFrom(jobScript),
    cores: navigator.hardwareConcurrency,
    diskOf: () => undefined,
    resolvePath(path, [folder]) {
      return folder === undefined ? undefined : Utils.resolvePath(URI.parse(folder), path).toString();
    },
  };
}
