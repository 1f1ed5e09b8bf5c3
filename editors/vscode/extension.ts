import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const fileEvents = workspace.createFileSystemWatcher("**/*.emso");

  async function restart(): Promise<void> {
    await deactivate();
    const settings = workspace.getConfiguration("emso");
    const command = settings.get("path", "emso");
    const args = ["lsp", "--timeout", String(settings.get("timeout", 10))];
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "emso" }));
    client = new LanguageClient("emso", { command, args }, { documentSelector, synchronize: { fileEvents } });
    await client.start().catch(() => {
      void window.showErrorMessage(`Cannot run "${command} lsp". Install emso, or set emso.path.`);
    });
  }

  const settingsEvents = workspace.onDidChangeConfiguration(async (event) => {
    if (event.affectsConfiguration("emso")) await restart();
  });
  context.subscriptions.push(fileEvents, settingsEvents);
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
