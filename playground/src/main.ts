// Ties the editor to the panes, the gallery and the address bar.

import { CorrespondencePane } from "./correspondence";
import { byId } from "./dom";
import { Editor } from "./editor";
import { exercises, files } from "./examples";
import { startGallery } from "./gallery";
import { GradePane } from "./grade";
import { type Linked, linkTo, linked } from "./link";
import { LogPane } from "./log";
import type { Context } from "./protocol";
import { Tabs } from "./tabs";
import { VerdictPane } from "./verdict";

const WELCOME: Linked = {
  name: "handles.emso",
  text: `# Each event has a letter, and an id: here, a file handle.
alphabet open, read, close;

# The rules say which traces are possible.
rule protocol: per id matches /(open read* close)*/;

# An assertion is proved for any number of handles and events,
assert closed: always (open -> own eventually close);

# or refuted with a shortest counterexample.
assert one_at_a_time: always (open -> next !open);

# A scenario asks for an example.
scenario reopened: some id eventually (close & next open);

# Remove the # below, and see what changes.
# rule exclusive: always (open -> next (!open until close));
`,
};
const SAMPLE = { rules: "sessions.emso", log: "sessions.csv" };
/** Browsers limit how often a page may change its address. */
const ADDRESS_PAUSE_MS = 400;
const NOTICE_MS = 2500;

let name = WELCOME.name;
let addressTimer: ReturnType<typeof setTimeout> | undefined;

const limit = byId("limit", HTMLSelectElement);
const editor: Editor = new Editor(byId("editor", HTMLElement), {
  context,
  edited() {
    clearTimeout(addressTimer);
    addressTimer = setTimeout(saveAddress, ADDRESS_PAUSE_MS);
    update();
  },
  pointed: (point) => correspondence.pointAt(point),
});
const correspondence = new CorrespondencePane(editor, updateTab);
const verdict = new VerdictPane(editor, (word) => correspondence.suggestWord(word));
const grade = new GradePane();
const log = new LogPane(editor, updateTab);
const tabs = new Tabs(updateTab);

function context(): Context {
  return { name, files: { ...files, [name]: editor.text }, seconds: Number(limit.value) };
}

/** Only the pane in view is kept up to date. */
function updateTab(): void {
  correspondence.stop();
  log.stop();
  editor.light("broken", []);
  if (tabs.current === "correspondence") correspondence.update(context());
  if (tabs.current === "log") log.update(context());
}

function update(): void {
  verdict.update(context());
  grade.update(context(), exercises.find((exercise) => exercise.name === name));
  updateTab();
}

function saveAddress(): void {
  clearTimeout(addressTimer);
  history.replaceState(null, "", linkTo({ name, text: editor.text }));
}

function show(file: Linked): void {
  clearTimeout(addressTimer);
  name = byId("name", HTMLElement).textContent = file.name;
  editor.open(file.text);
  correspondence.forgetWord();
  update();
}

/** The browser's Back button returns to the file that was open. */
function open(file: Linked): void {
  saveAddress();
  history.pushState(null, "", linkTo(file));
  show(file);
  if (exercises.some((exercise) => exercise.name === name)) tabs.select("verdict");
}

const followAddress = () => show(linked(location.hash) ?? WELCOME);

async function share(): Promise<void> {
  saveAddress();
  const notice = byId("notice", HTMLElement);
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "Link copied";
  } catch {
    notice.textContent = "Copy the link from the address bar";
  }
  setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}

function judge(file: File): void {
  log.log = file;
  tabs.select("log");
}

async function drop(event: DragEvent): Promise<void> {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  event.stopPropagation();
  if (/\.(emso|wda)$/i.test(file.name)) open({ name: file.name, text: await file.text() });
  else judge(file);
}

startGallery(open);
limit.addEventListener("change", update);
byId("share", HTMLButtonElement).addEventListener("click", share);
byId("sample-log", HTMLButtonElement).addEventListener("click", () => {
  if (name !== SAMPLE.rules) open({ name: SAMPLE.rules, text: files[SAMPLE.rules] ?? "" });
  judge(new File([files[SAMPLE.log] ?? ""], SAMPLE.log));
});
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
// The editor would paste a dropped file into its text.
addEventListener("drop", drop, { capture: true });
addEventListener("hashchange", followAddress);
followAddress();
