// A file in the fragment of a URL, which a browser never sends to the server.

export interface Linked {
  name: string;
  text: string;
}

export function linkTo({ name, text }: Linked): string {
  return `#${new URLSearchParams({ name, text })}`;
}

export function linked(fragment: string): Linked | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const text = fields.get("text");
  return text === null ? undefined : { name: fields.get("name") || "untitled.emso", text };
}
