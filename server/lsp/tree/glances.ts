import type { Entry } from '../../../shared/program/file';
import { glanceAt, type Glance } from '../../../shared/program/glance';
import type { Context } from '../context';
import type { Project } from './project';

/** What takes a few milliseconds, and so is done on the server's own thread. */
const AT_ONCE = { definitions: 400, bundleNodes: 50_000, maxSteps: 100_000, maxNodes: 5000 };
/** The steps are bounded, but reading a large neighbour is not. */
const TIMEOUT_MS = 20_000;

/** The values that hovers show. One that takes a worker is there for the next hover, so that none has to wait. */
export class Glances {
  /** Only the latest is worked on, so that a moving pointer leaves no trail of workers. */
  private latest: { key: string; glance?: Glance | undefined; cancellation: AbortController } | undefined;

  constructor(private readonly context: Context) {}

  async at(project: Project, entry: Entry): Promise<Glance | undefined> {
    const { linker, needed, own } = project;
    const { name = '', place } = entry.definition;
    const compilers = await project.compilerIds().catch(() => undefined);
    if (compilers === undefined) return undefined;
    const key = [...needed.map(({ id }) => id), compilers, name, place].join();
    if (this.latest?.key === key) return this.latest.glance;
    // This thread has only our own translation, whose hashes are not those of a project's compiler.
    const isSmall =
      compilers === '' &&
      needed.every(({ nodeCount = 0 }) => nodeCount <= AT_ONCE.bundleNodes) &&
      linker.reach([entry], AT_ONCE.definitions);
    if (isSmall && linker.faultOf(entry)) return undefined;
    const glance = isSmall && (await glanceAt(entry, linker, this.context.platform.sha256, AT_ONCE));
    if (glance) return glance;

    this.latest?.cancellation.abort();
    const latest: NonNullable<Glances['latest']> = (this.latest = { key, cancellation: new AbortController() });
    const signal = AbortSignal.any([latest.cancellation.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const order = { name, place: entry.file === own ? place : undefined };
    // Starting a worker takes time too, so the answer goes first.
    new Promise((resume) => setTimeout(resume, 1))
      .then(() => project.inputs(this.context, needed, { entries: [entry], signal }))
      .then((inputs) => this.context.platform.runJob('glance', { inputs, ...order }, { signal }))
      .then((found) => (latest.glance = found))
      // The diagnostics say what is wrong, and a hover does without the value.
      .catch(() => undefined);
    return undefined;
  }
}
