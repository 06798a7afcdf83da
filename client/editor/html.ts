import { Uri, workspace, type Webview } from 'vscode';
import { platform } from '#platform';
import { decodeUtf8Leniently } from '../../shared/bytes/text';

/**
 * The page holds nothing from the file, and may use nothing but our own script, styles and icon font. The first two are
 * inline: VS Code fetches each resource through a service worker, which delays the first paint by 200 ms.
 * A result's images and audio come as `data:` URLs, which have no origin and reach no network.
 */
export async function editorHtml(webview: Webview, assets: Uri): Promise<string> {
  const nonce = crypto.randomUUID();
  const [css, script] = await Promise.all([readAsset(assets, 'main.css'), readAsset(assets, 'main.js')]);
  const styles = css.replaceAll('url("./', () => `url("${webview.asWebviewUri(assets).toString()}/`);
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; font-src ${webview.cspSource}; img-src data:; media-src data:; base-uri 'none'; form-action 'none'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Arboricx</title>
    <style nonce="${nonce}">${styles}</style>
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}">${script}</script>
  </body>
</html>`;
}

/** In a browser each read is a download. */
const assetTexts = new Map<string, string>();

async function readAsset(assets: Uri, name: string): Promise<string> {
  const uri = Uri.joinPath(assets, name);
  const text =
    assetTexts.get(name) ?? decodeUtf8Leniently(await (platform.diskOf(uri)?.read(uri) ?? workspace.fs.readFile(uri)));
  assetTexts.set(name, text);
  return text;
}
