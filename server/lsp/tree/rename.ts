import { LSPErrorCodes, ResponseError, type TextEdit } from 'vscode-languageserver';
import { decodeUtf8 } from '../../../shared/bytes/text';
import { nameTyped, rename, type Renaming } from '../../../shared/languages/analysis/rename';
import { decodeSource } from '../../../shared/languages/decode';
import type { ParsedSource } from '../../../shared/languages/parsed-source';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import { borrowingsOf } from '../../../shared/program/faults';
import { exportsOf } from '../../../shared/program/file';
import { mayLend } from '../../../shared/program/discovery';
import { BUNDLE_FORMAT } from '../../../shared/formats/registry';
import type { Context } from '../context';
import { mentionsOf, type Mention, type Mentions } from './mentions';
import { Project } from './project';
import type { ProjectFile } from './project-file';
import type { Projects } from './projects';

/** A rename changes every use or none, and is refused where it could change what any file means. */
export function renameInSources(context: Context, projects: Projects): void {
  const { connection, platform, channel, sources } = context;

  /** A text that was not read could still be changed in meaning, if either name is in it. */
  async function requireAllSeen({ files, isCut }: Project, names: readonly string[]): Promise<void> {
    if (isCut) refuse('The workspace has too many files to find every use of this name.');
    for (const { uri, name, unreadable } of files) {
      if (!unreadable || !mayLend(name) || BUNDLE_FORMAT.fileName.test(name)) continue;
      const text = await sources.read(uri).then(
        (bytes) => decodeSource(bytes).text,
        () => undefined,
      );
      const isGone = text === undefined && (await platform.diskOf(uri)?.identityOf(uri)) === undefined;
      if (!isGone && (text === undefined || names.some((other) => text.includes(other))))
        refuse(`${name} may use this name, and cannot be changed. ${unreadable.message}`);
    }
  }

  /** The places in a closed file must be those that the editor will find there. */
  async function requireEditable({ uri, name }: ProjectFile, isOneOfSeveral: boolean): Promise<void> {
    if (!platform.diskOf(uri) && isOneOfSeveral && context.settings.isExtension && !uri.startsWith('untitled:')) {
      if ((await channel.ask('occupant', { uri })) === 'link')
        refuse(`${name} is a link, and what it leads to cannot be told from here.`);
    }
    if (projects.open(uri)) return;
    if (decodeUtf8(await sources.read(uri))?.includes('\ufeff', 1))
      refuse(`${name} has a byte-order mark after its start. Open it first.`);
  }

  connection.onPrepareRename(async (params) => {
    const found = projects.nameAt(params);
    if (!found) return null;
    requireRenamable(found, await mentionsOf(found, projects));
    return found.source.rangeOf(found);
  });

  connection.onRenameRequest(async (params) => {
    const found = projects.nameAt(params);
    if (!found) return null;
    const all = await mentionsOf(found, projects, 'exact');
    requireRenamable(found, all);
    const { project, mentions, exported } = all;
    const namespace = exported?.owner.source!.parsed!.namespace ?? '';
    const typed = nameTyped(params.newName);
    if (found.binding.kind === 'foreign' && !typed.startsWith(namespace))
      refuse(
        `The name must go on starting with ${mentionName(namespace)}, which comes from the folder of ${exported!.owner.name}.`,
      );
    const name = found.binding.kind === 'foreign' ? typed.slice(namespace.length) : typed;

    const renamings = new Map<ProjectFile, Renaming[]>();
    const add = (all: readonly Mention[], local: string) => {
      for (const { file, binding } of all)
        renamings.set(file, [
          ...(renamings.get(file) ?? []),
          { binding, name: binding.kind === 'foreign' ? namespace + local : local },
        ]);
    };
    add(mentions, name);
    const declared = mentions.find(({ binding }) => binding.kind === 'definition');
    for (const binding of declared?.binding.kind === 'definition'
      ? declared.source.map.namedAfter(declared.binding)
      : []) {
      const theirs = await mentionsOf({ source: declared!.source, binding }, projects);
      add(theirs.mentions, name + binding.name.slice(declared!.binding.name.length));
    }

    const changes: Record<string, TextEdit[]> = {};
    const changed = new Map<string, ParsedSource>();
    const renamedFiles = new Map<ProjectFile, ParsedSource>();
    for (const [file, wanted] of renamings) {
      const source = file.source!;
      const renamed = rename(source.parsed!, wanted);
      if ('refusal' in renamed)
        refuse(source === found.source ? renamed.refusal : `In ${file.name}, ${renamed.refusal}`);
      renamedFiles.set(file, renamed.renamed);
      const identity = await projects.identityOf(file.uri);
      if (changed.has(identity)) continue;
      changed.set(identity, renamed.renamed);
      await requireEditable(file, renamings.size > 1);
      changes[source.uri] = renamed.edits.map((edit) => ({ range: source.rangeOf(edit), newText: edit.text }));
    }
    if (!project) return { changes };
    const user = exported?.users[0];
    if (user && exported.owner.source!.map.language.isPrivate(name))
      refuse(`${user.name} uses this name, so it cannot become private.`);
    await requireAllSeen(project, [found.binding.name, name]);
    for (const file of project.files) {
      const other = changed.get(await projects.identityOf(file.uri));
      if (other && renamedFiles.get(file)?.text !== other.text)
        refuse(`${file.name} is in two folders, by a link, and would need another change in each.`);
    }
    requireSameLenders(project, renamedFiles, projects);
    return { changes };
  });
}

function requireRenamable({ source, binding }: Omit<Mention, 'file'>, { exported, mentions }: Mentions): void {
  const mention = mentionName(binding.name);
  if (source.isDerived) refuse('This text is read-only. Save it as a .tree file to change it.');
  if (exported?.owner.source?.isDerived) refuse(`${mention} is built in, so it cannot be renamed.`);
  if (binding.kind === 'foreign' && !exported) refuse(`${mention} has no one definition to rename.`);
  if (mentions.some(({ binding: one }) => one.kind === 'definition' && one.declared.start === one.declared.end))
    refuse(`${mention} is named after a constructor. Rename that instead.`);
  const fixed = exported && [exported.owner, ...exported.users].find((file) => !file.source?.parsed);
  if (fixed) refuse(`${mention} is also in ${fixed.name}, and only .tree files and .lamb files can be changed.`);
}

/** Links the files as they would be, and sees that each use still finds what it found. */
function requireSameLenders(
  before: Project,
  renamed: ReadonlyMap<ProjectFile, ParsedSource>,
  { compilers }: Projects,
): void {
  const after = new Project(
    before.files.map((file) => {
      const module = renamed.get(file);
      return module ? { ...file, module, text: module.text, exports: exportsOf(module) } : file;
    }),
    compilers,
  );
  for (const [i, user] of before.files.entries()) {
    const usesAfter = [...borrowingsOf(after.files[i]!)];
    for (const [j, { reference }] of [...borrowingsOf(user)].entries()) {
      const old = before.lendersOf(reference.name, user).map(({ file }) => before.files.indexOf(file));
      const name = usesAfter[j]?.reference.name ?? reference.name;
      const now = after.lendersOf(name, after.files[i]).map(({ file }) => after.files.indexOf(file));
      if (old.length === 0) continue;
      if (now.length === 0) refuse(`${user.name} uses ${mentionName(reference.name)}, and would no longer find it.`);
      const intruder = now.find((index) => !old.includes(index));
      if (intruder === undefined) continue;
      const rival = before.files[renamed.has(before.files[intruder]!) && name === reference.name ? old[0]! : intruder];
      if (!rival) refuse(`${user.name} uses the built-in ${mentionName(name)}, which this name would hide.`);
      refuse(`${rival.name} exports ${mentionName(name)} too, so ${user.name} could mean either.`);
    }
  }
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}
