/** HTML that is safe to put into a page. Only `html` makes it, so text from anywhere else stays text. */
export interface Markup {
  readonly html: string;
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function render(part: Part): string {
  if (part === false || part === undefined) return '';
  if (typeof part === 'object') return 'html' in part ? part.html : part.map(render).join('');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are markup themselves. */
export function html(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return { html: pieces.reduce((text, piece, index) => text + render(parts[index - 1]) + piece) };
}
