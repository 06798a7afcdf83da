import { InputBoxValidationSeverity, ThemeIcon, window, type InputBox, type Uri } from 'vscode';
import { plain, showError } from '../messages';
import { ADD_FILE, pickFileArgument } from '../program-files';
import type { Services } from '../services';

type Check = (text: string) => Promise<Exclude<InputBox['validationMessage'], string>>;

/** Gives the whole expression, or undefined if the user has changed their mind. */
export async function askForArguments(services: Services, uri: Uri, exported: string): Promise<string | undefined> {
  const whole = (text: string) => `${exported} ${text}`;
  const ask = (text: string) =>
    services.server.request('checkExpression', { uri: uri.toString(), expression: whole(text), cursor: 0 });
  const { parameters } = await ask('');
  if (parameters?.length === 0) return exported;
  const title = plain(`Arguments for ${exported}${parameters ? `: ${parameters.join(' ')}` : ''}`);
  const check: Check = async (text) => {
    const { error, warning } = await ask(text);
    const fault = error ?? warning;
    if (!fault) return undefined;
    const message = plain(`Column ${Math.max(fault.offset - exported.length, 1)}: ${fault.message}`);
    return { message, severity: error ? InputBoxValidationSeverity.Error : InputBoxValidationSeverity.Warning };
  };

  // A file dialog takes the place of the box, so the box is shown anew after it.
  let answer = await showBox(title, '', check);
  while (answer?.wantsFile) {
    const file = await pickFileArgument(services, uri).catch(showError);
    answer = await showBox(title, file ? `${answer.text.trim()} ${file} `.trimStart() : answer.text, check);
  }
  return answer && whole(answer.text).trim();
}

function showBox(
  title: string,
  value: string,
  check: Check,
): Promise<{ text: string; wantsFile: boolean } | undefined> {
  const box = Object.assign(window.createInputBox(), {
    title,
    value,
    valueSelection: [value.length, value.length] as const,
    prompt: 'Separate them with spaces, or leave this empty to see the export itself.',
    placeholder: '42  "text"  [1, 2]  true  (\\x. x)  an export\'s name',
    ignoreFocusOut: true,
    buttons: [{ iconPath: new ThemeIcon('attach'), tooltip: `${ADD_FILE}…` }],
  });
  const isAcceptable = async (text: string) => {
    const message = await check(text);
    if (box.value === text) box.validationMessage = message;
    return message?.severity !== InputBoxValidationSeverity.Error;
  };
  return new Promise<{ text: string; wantsFile: boolean } | undefined>((resolve, reject) => {
    box.onDidChangeValue((text) => void isAcceptable(text).catch(reject));
    box.onDidAccept(() => {
      const text = box.value;
      isAcceptable(text).then((isGood) => isGood && resolve({ text, wantsFile: false }), reject);
    });
    box.onDidTriggerButton(() => resolve({ text: box.value, wantsFile: true }));
    box.onDidHide(() => resolve(undefined));
    box.show();
  }).finally(() => box.dispose());
}
