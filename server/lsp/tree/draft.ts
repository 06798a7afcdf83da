import { encodeUtf8 } from '../../../shared/bytes/text';
import { UNKNOWN } from '../../../shared/calculus/dag';
import type { Format } from '../../../shared/formats/format';
import type { Registration } from '../../../shared/formats/registry';
import type { Export, Programs } from '../../../shared/inspection/structure';
import { NOWHERE, programsOfDraft, type DraftValues } from '../../../shared/program/draft';
import { borrowedBy, Lenders } from '../../../shared/program/lenders';
import { LinkedProgram } from '../../../shared/program/linked-program';
import type { Program } from '../../../shared/program/program';
import type { StoredProgram } from '../../../shared/program/question';
import { isStandard } from '../../../shared/program/standard-file';
import { DRAFT_SCHEME } from '../../../shared/protocol/sources';
import { sourceOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { Draft } from '../files/runnable';
import type { Project } from './project';
import type { Projects } from './projects';

/** The latest project with some code. A new comment moves its definitions, and leaves its values good. */
interface Version {
  readonly fingerprint: Uint8Array;
  project: Project;
}

class SourceDraft extends Draft {
  readonly programs: Programs;
  readonly listed: Export[];
  private linked: { project: Project; program: Program } | undefined;

  constructor(
    private readonly context: Context,
    private readonly version: Version,
    private readonly values: DraftValues,
  ) {
    super();
    this.programs = programsOfDraft(values, context.platform.sha256);
    const { own, lenders } = version.project;
    const nodes = new Map(values.exports.toReversed().map(({ name, node }) => [name, node]));
    const names = new Set([
      ...own.exports.map(({ name }) => name),
      ...own.module.definitions.flatMap(({ name }) => name ?? []),
      ...[...borrowedBy(own)].filter((name) => lenders.of(name, own).some(({ file }) => !isStandard(file))),
    ]);
    if (own.module.definitions.length === 0) throw new Error('it defines nothing');
    this.listed = [...names].map((name) => ({ name, node: nodes.get(name) ?? UNKNOWN, range: NOWHERE }));
  }

  get program(): Program {
    const { project } = this.version;
    if (this.linked?.project !== project)
      this.linked = { project, program: new LinkedProgram(new Lenders(project.needed), this.values, this.programs) };
    return this.linked.program;
  }

  async stored(): Promise<StoredProgram> {
    const { project } = this.version;
    return {
      inputs: await project.inputs(this.context),
      uris: project.needed.map(({ uri }) => uri),
      values: this.values,
    };
  }
}

/**
 * Makes each source a file of the store, under a URI of its own. So a request that takes an expression takes a source
 * as it does a bundle, and follows its edits as it follows a file's. Its bytes are only a fingerprint of its code.
 */
export function deriveDrafts(context: Context, projects: Projects): void {
  const { platform, sources, files } = context;
  const versions = new WeakMap<Uint8Array, Version>();

  async function projectFor(draft: string): Promise<Project | undefined> {
    const { source } = await projects.fileAt(sourceOf(draft));
    return source && projects.of(source);
  }

  const format: Format<SourceDraft> = {
    async verify(bytes) {
      const version = versions.get(bytes)!;
      const values = await platform.runJob('draft', { inputs: await version.project.inputs(context) });
      return { findings: [], index: new SourceDraft(context, version, values) };
    },
    describe: (_, draft) => ({ summary: [], fields: [], programs: draft?.programs }),
  };
  const registration: Registration = {
    id: 'source',
    title: 'source',
    fileName: /$^/,
    matches: () => false,
    load: () => Promise.resolve(format),
  };

  sources.derive(DRAFT_SCHEME, {
    format: registration,
    async stampOf(uri) {
      const project = await projectFor(uri);
      // Reading says what is wrong with a compiler.
      return project ? [...project.needed.map(({ id }) => id), await project.compilerIds().catch(String)].join() : '';
    },
    async read(uri) {
      const project = await projectFor(uri);
      if (!project) throw new Error('its text is no longer open, and cannot be read');
      const code = project.needed.map(({ uri, id, source }) => [
        uri,
        source?.place,
        source?.parsed?.code ?? source?.text ?? id,
      ]);
      const fingerprint = platform.sha256.digest(encodeUtf8(JSON.stringify([code, await project.compilerIds()])));
      const shown = files.get(uri)?.snapshot?.bytes;
      const version = (shown && platform.memory.areEqual(shown, fingerprint) && versions.get(shown)) || {
        fingerprint,
        project,
      };
      version.project = project;
      versions.set(version.fingerprint, version);
      return version.fingerprint;
    },
  });
}
