// Tabs, with the keys that ARIA gives them.

import { byId } from "./dom";

const TABS = ["verdict", "correspondence", "log"] as const;
export type Tab = (typeof TABS)[number];

export class Tabs {
  current: Tab = "verdict";

  constructor(private readonly changed: () => void) {
    TABS.forEach((name, index) => {
      const tab = byId(`${name}-tab`, HTMLButtonElement);
      tab.addEventListener("click", () => this.select(name));
      tab.addEventListener("keydown", ({ key }) => {
        const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % TABS.length, Home: 0, End: -1 }[key];
        const other = target === undefined ? undefined : TABS.at(target);
        if (!other) return;
        this.select(other);
        byId(`${other}-tab`, HTMLButtonElement).focus();
      });
    });
  }

  select(chosen: Tab): void {
    this.current = document.body.dataset.tab = chosen;
    for (const name of TABS) {
      const tab = byId(`${name}-tab`, HTMLButtonElement);
      tab.ariaSelected = String(name === chosen);
      tab.tabIndex = name === chosen ? 0 : -1;
      byId(`${name}-pane`, HTMLElement).hidden = name !== chosen;
    }
    this.changed();
  }
}
