import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Uri, type Webview } from 'vscode';

/**
 * The page holds nothing from the file, and may use nothing but our own script, styles and icon font. The first two are
 * inline: VS Code fetches each resource through a service worker, which delays the first paint by 200 ms.
 */
export function editorHtml(webview: Webview, assets: Uri): string {
  const nonce = randomUUID();
  const read = (name: string) => readFileSync(Uri.joinPath(assets, name).fsPath, 'utf8');
  const styles = read('main.css').replaceAll('url("./', () => `url("${webview.asWebviewUri(assets).toString()}/`);
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; font-src ${webview.cspSource}; base-uri 'none'; form-action 'none'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Arboricx</title>
    <style nonce="${nonce}">${styles}</style>
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}">${read('main.js')}</script>
  </body>
</html>`;
}
