import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import which from 'which';
import { npm } from '../../scripts/npm';
import { CACHE } from '../../scripts/paths';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const INSTALLED = [
  chromium.executablePath(),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ...[process.env.PROGRAMFILES, process.env.LOCALAPPDATA].map(
    (folder) => `${folder}\\Google\\Chrome\\Application\\chrome.exe`,
  ),
  `${process.env['PROGRAMFILES(X86)']}\\Microsoft\\Edge\\Application\\msedge.exe`,
];

/** Fetches one if none is installed. */
export function provideBrowser() {
  const found =
    process.env.CHROME_PATH ??
    [...COMMANDS.map((name) => which.sync(name, { nothrow: true })), ...INSTALLED].find(
      (path) => path && existsSync(path),
    );
  return found ? { executablePath: found } : packagedChromium();
}

export function launchBrowser(moreArgs = []) {
  // No name but the loopback address resolves, so a test that needed the network would fail.
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return chromium.launch({ ...provideBrowser(), args: [...args, ...moreArgs] });
}

/** A Chromium that ships inside an npm package, with the libraries it needs. */
function packagedChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chrome or Chromium was found. Run `npx playwright-core install chromium`, or set CHROME_PATH.');
  }
  const home = join(CACHE, 'chromium');
  const executablePath = join(home, 'chromium');
  if (!existsSync(executablePath)) {
    mkdirSync(home, { recursive: true });
    npm(['install', '--prefix', home, '--loglevel=error', '@sparticuz/chromium@141.0.0'], home);
    // It unpacks into the temporary folder, and adds the libraries only when it believes it is on AWS.
    const env = { ...process.env, TMPDIR: home, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
    execFileSync(process.execPath, ['-e', 'require("@sparticuz/chromium").executablePath()'], { cwd: home, env });
  }
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: join(home, 'al2023', 'lib') } };
}
