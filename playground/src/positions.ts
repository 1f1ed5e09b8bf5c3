// Between the solver's points and the editor's offsets.

import type { Text } from "@codemirror/state";

import type { Point, Range } from "./protocol";

export function offsetOf(text: Text, { line, character }: Point): number {
  const { from, to } = text.line(Math.min(line + 1, text.lines));
  return Math.min(from + character, to);
}

export function spanOf(text: Text, { start, end }: Range): { from: number; to: number } {
  return { from: offsetOf(text, start), to: offsetOf(text, end) };
}

export function pointOf(text: Text, offset: number): Point {
  const { number, from } = text.lineAt(offset);
  return { line: number - 1, character: offset - from };
}
