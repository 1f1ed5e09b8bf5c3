// The files of formulas/, and the exercises that are made from their solutions.

import bundled from "../generated/examples.json";

export const files: Record<string, string> = bundled;

export interface Example {
  name: string;
  text: string;
  title: string;
  summary: string;
}

export interface Exercise extends Example {
  solution: string;
}

/** The first sentence of the comment that a file begins with. */
function summaryOf(text: string): string {
  const paragraph = /^(#[^\S\n]+\S.*\n)+/.exec(text)?.[0].replace(/^#/gm, "") ?? "";
  return paragraph.replace(/\s+/g, " ").trim().replace(/(?<=\w[.?]) [A-Z].*/, "");
}

export function examplesIn(folder: string): Example[] {
  return Object.entries(files).flatMap(([name, text]) => {
    const title = name.slice(folder.length);
    const isListed = name.startsWith(folder) && /^[^/]*\.(emso|wda)$/.test(title);
    return isListed ? { name, text, title: title.replace(".emso", ""), summary: summaryOf(text) } : [];
  });
}

export const exercises: Exercise[] = examplesIn("exercises/").map(({ name, text, title, summary }) => {
  const declarations = text.match(/^(words|alphabet|sets|infinite sets) .*\n/gm) ?? [];
  return {
    name: `exercise-${title}.emso`,
    text: `${declarations.join("")}\n# Write your answer in place of this statement.\ntrue;\n`.trimStart(),
    title: `Exercise ${title}`,
    summary: summary.replace(/^[^:]*:/, "Say that"),
    solution: name,
  };
});
