// The dialog that lists the examples and the exercises.

import { button, byId, element, prose } from "./dom";
import { type Example, examplesIn, exercises } from "./examples";

const BLANK: Example = {
  name: "untitled.emso",
  text: "alphabet a, b;\n\n",
  title: "A new file",
  summary: "Two letters and no rules.",
};

export function startGallery(open: (example: Example) => void): void {
  const dialog = byId("gallery", HTMLDialogElement);
  const card = (example: Example) => {
    const choose = () => {
      dialog.close();
      open(example);
    };
    return button("card", choose, element("strong", "", example.title), element("span", "", ...prose(example.summary)));
  };
  const shelf = (title: string, examples: Example[]) => [
    element("h3", "", title),
    element("div", "cards", ...examples.map(card)),
  ];
  const shelves = {
    examples: [
      ...shelf("Specifications with assertions", [BLANK, ...examplesIn("specs/")]),
      ...shelf("Formulas", examplesIn("")),
      ...shelf("From the paper", examplesIn("paper/")),
    ],
    exercises: shelf("From the tutorial, graded as you type", exercises),
  };
  for (const [id, shelved] of Object.entries(shelves)) {
    const opener = byId(`open-${id}`, HTMLButtonElement);
    opener.addEventListener("click", () => {
      byId("gallery-title", HTMLElement).textContent = opener.textContent;
      byId("shelves", HTMLElement).replaceChildren(...shelved);
      dialog.showModal();
    });
  }
  byId("close-gallery", HTMLButtonElement).addEventListener("click", () => dialog.close());
  dialog.addEventListener("click", (event) => {
    if (event.target === dialog) dialog.close();
  });
}
