import { URI, Utils } from 'vscode-uri';
import type { CompilerInput } from '../../../shared/program/compiler';
import { COMPILER_PATH } from '../../../shared/program/discovery';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { fileNameOf } from '../../../shared/protocol/uris';
import { compileInto } from '../../jobs/spread';
import type { Context } from '../context';
import { foldersAbove } from './lamb-roots';

/** Each edit of a definition adds one. Past this many, all are forgotten. */
const MAX_REMEMBERED = 50_000;
/** The setting's value that asks for our own translation. */
const OURS = 'none';

export interface ProjectCompiler extends CompilerInput {
  readonly uri: string;
  /** Changes with its content. */
  readonly id: string;
  readonly compiled: Map<string, string>;
}

/** Finds the compilers of LambAda projects, and remembers what each has compiled. */
export class Compilers {
  private readonly known = new Map<string, { stamp: string; compiler: Promise<ProjectCompiler> }>();

  constructor(private readonly context: Context) {}

  /** Undefined for a project that has none. Throws if the settings name one that cannot be read. */
  async of(root: string): Promise<ProjectCompiler | undefined> {
    const { settings, platform } = this.context;
    const { lambCompiler, folders } = settings;
    if (lambCompiler === OURS) return undefined;
    const configured = lambCompiler === undefined ? undefined : platform.resolvePath(lambCompiler, folders);
    if (configured !== undefined) {
      return this.at(configured).catch((error: unknown) => {
        throw new Error(`Cannot read the compiler that arboricx.lamb.compiler names: ${reasonOf(error)}.`, {
          cause: error,
        });
      });
    }
    for (const folder of foldersAbove(root)) {
      const found = await this.at(Utils.joinPath(URI.parse(folder), COMPILER_PATH).toString()).catch(() => undefined);
      if (found) return found;
    }
    return undefined;
  }

  /** The compiler for a job, with what it gives for these texts. */
  async prepared(compiler: ProjectCompiler, codes: readonly string[], signal?: AbortSignal): Promise<CompilerInput> {
    const { name, bytes, compiled } = compiler;
    if (codes.length === 0) return compiler;
    if (compiled.size > MAX_REMEMBERED) compiled.clear();
    await compileInto(compiled, compiler, codes, this.context.platform, signal);
    return {
      name,
      bytes,
      compiled: new Map(codes.filter((code) => compiled.has(code)).map((code) => [code, compiled.get(code)!])),
    };
  }

  private async at(uri: string): Promise<ProjectCompiler> {
    const { sources } = this.context;
    const stamp = await sources.stampOf(uri);
    if (this.known.get(uri)?.stamp !== stamp) {
      const compiler = sources.read(uri).then((bytes) => ({
        uri,
        id: crypto.randomUUID(),
        name: fileNameOf(uri),
        bytes,
        compiled: new Map<string, string>(),
      }));
      this.known.set(uri, { stamp, compiler });
    }
    return this.known.get(uri)!.compiler;
  }
}
