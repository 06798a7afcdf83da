import { window, type Disposable, type Uri } from 'vscode';
import { grouped } from '../../shared/bytes/quantity';
import { MAX_MEMORY_MIB, type LimitName } from '../../shared/calculus/limits';
import { FILE_PATTERNS, globFor, SOURCE_PATTERNS } from '../../shared/formats/file-patterns';
import { isDraft } from '../../shared/protocol/sources';
import { nameOf } from '../files';
import { plain } from '../messages';
import { command, targetFile, type Services } from '../services';
import { configuredLimits, configureLimit } from '../settings';
import { revealDraft, runDefinitionCommand, targetDraft } from '../sources/run-panel';
import { askForArguments } from './ask-for-arguments';

const RAISES: Record<LimitName, { prompt: string; factor: number; most?: number }> = {
  maxSteps: { prompt: 'The most steps that an evaluation may take', factor: 10 },
  maxMemoryMiB: { prompt: 'The most memory that an evaluation may use, in MiB', factor: 2, most: MAX_MEMORY_MIB },
  timeoutSeconds: { prompt: 'The most seconds that an evaluation may take, or 0 for no limit', factor: 10 },
};

export function evaluateCommands(services: Services): Disposable[] {
  const register = (name: string, type: 'evaluate' | 'step', verb: string) =>
    command(name, async (target, chosen) => {
      const uri = await targetPrograms(services, target, `Select a bundle or a source to ${verb} an export of`);
      const exported = uri && (typeof chosen === 'string' ? chosen : await pickExport(services, uri, verb));
      const expression = exported && (await askForArguments(services, uri, exported));
      if (!expression) return;
      const view = await (isDraft(uri.toString()) ? revealDraft(services, uri) : services.editors.reveal(uri));
      view.post({ type, expression });
    });
  return [
    register('evaluateExport', 'evaluate', 'evaluate'),
    register('stepThrough', 'step', 'step through'),
    runDefinitionCommand(services),
  ];
}

/** True when the user has set a new value. */
export async function raiseLimit(limit: LimitName): Promise<boolean> {
  const current = configuredLimits()[limit];
  const { prompt, factor, most = Number.MAX_SAFE_INTEGER } = RAISES[limit];
  const parse = (text: string) => Number(text.replace(/[,_\s]/g, '') || NaN);
  const answer = await window.showInputBox({
    ignoreFocusOut: true,
    title: `Raise arboricx.evaluation.${limit}`,
    prompt: `${prompt}. It is now ${grouped(Math.ceil(current))}.`,
    value: grouped(Math.min(Math.ceil(current * factor), most)),
    validateInput(text) {
      if (parse(text) > most) return `The most is ${grouped(most)}.`;
      return Number.isInteger(parse(text)) && parse(text) >= (limit === 'timeoutSeconds' ? 0 : 1)
        ? undefined
        : 'Enter a whole number.';
    },
  });
  if (answer !== undefined) await configureLimit(limit, parse(answer));
  return answer !== undefined;
}

/** A bundle, or the draft of a source. */
async function targetPrograms(services: Services, target: unknown, purpose: string): Promise<Uri | undefined> {
  const draft = targetDraft(services, target);
  if (draft) return draft;
  const file = await targetFile(services, target, globFor([...FILE_PATTERNS.arboricx, ...SOURCE_PATTERNS]), purpose);
  return file && (targetDraft(services, file) ?? file);
}

async function pickExport({ server }: Services, uri: Uri, verb: string): Promise<string | undefined> {
  const exports = await server.request('exports', { uri: uri.toString() });
  const items = exports.map(({ label, expression }) => ({ label: plain(label), expression }));
  return (
    await window.showQuickPick(items, {
      ignoreFocusOut: true,
      title: plain(nameOf(uri)),
      placeHolder: `Select an export to ${verb}`,
    })
  )?.expression;
}
