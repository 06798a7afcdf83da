import { provideVsCode } from '../../scripts/vscode-release';
import { provideBrowser } from '../support/browser';

/** Before the test files start, or two of them would fetch into one folder. */
export default function setup() {
  provideVsCode();
  provideBrowser();
}
