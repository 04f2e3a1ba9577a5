/* Pages are laid out here and not by the browser, as only some browsers can number and head a printed page. */
import { DISCLAIMER } from '@wardbeat/display';
import { html, type Markup } from './markup';
import { CONTENT_HEIGHT_MM, GAP_MM, HEADING_MM, LINE_MM, PAGE_STYLE, ROW_MM } from './style';

/** Few enough for capitals. */
const CHARACTERS_PER_LINE = 95;
const MIN_ROWS_ON_PAGE = 4;

/** What stands at the top of every page. */
export interface Heading {
  /** "ECG report". */
  title: string;
  /** The patient, or the recording. */
  name: string;
  /** Such as the record number and the bed. */
  details: string;
  date: string;
}

/** A part of a page. One that can be cut in two has `split`, which answers null if too little would fit. */
export interface Block {
  heightMm: number;
  markup: Markup;
  split?(roomMm: number): [Block, Block] | null;
}

export function paragraph(title: string, text: string): Block {
  const lines = text
    .split('\n')
    .reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / CHARACTERS_PER_LINE)), 0);
  return {
    heightMm: HEADING_MM + lines * LINE_MM,
    markup: html`<section>
      <h2>${title}</h2>
      <p class="text">${text}</p>
    </section>`,
  };
}

/** The first cell of a row names it. */
export function table(
  title: string,
  columns: readonly string[],
  rows: readonly (readonly string[])[],
): Block {
  const body = rows.map(
    ([name, ...cells]) =>
      html`<tr>
        <th scope="row">${name}</th>
        ${cells.map((cell) => html`<td>${cell}</td>`)}
      </tr>`,
  );
  const head = columns.map((column) => html`<th scope="col">${column}</th>`);
  return {
    heightMm: HEADING_MM + (rows.length + 1) * ROW_MM,
    markup: html`<section>
      <h2>${title}</h2>
      <table>
        <thead>
          <tr>
            ${head}
          </tr>
        </thead>
        <tbody>
          ${body}
        </tbody>
      </table>
    </section>`,
    split(roomMm) {
      const fitting = Math.floor((roomMm - HEADING_MM) / ROW_MM) - 1;
      if (fitting < MIN_ROWS_ON_PAGE) return null;
      return [table(title, columns, rows.slice(0, fitting)), table(title, columns, rows.slice(fitting))];
    },
  };
}

function paginate(blocks: readonly Block[]): Markup[][] {
  const pages: Markup[][] = [[]];
  const waiting = [...blocks];
  let roomMm = CONTENT_HEIGHT_MM;
  for (let block = waiting.shift(); block; block = waiting.shift()) {
    const page = pages[pages.length - 1];
    const parts = block.heightMm > roomMm && block.split?.(roomMm);
    if (parts) {
      waiting.unshift(...parts);
    } else if (block.heightMm > roomMm && page.length > 0) {
      pages.push([]);
      roomMm = CONTENT_HEIGHT_MM;
      waiting.unshift(block);
    } else {
      page.push(block.markup);
      roomMm -= block.heightMm + GAP_MM;
    }
  }
  return pages;
}

/** Pages that fit both A4 and Letter. They need `PAGE_STYLE`. */
export function pagesOf({ title, name, details, date }: Heading, blocks: readonly Block[]): Markup {
  const pages = paginate(blocks).map(
    (content, index, all) =>
      html`<div class="sheet">
        <header>
          <p class="name">${name}</p>
          <p>${title}</p>
          <p>${details}</p>
          <p>${date}</p>
        </header>
        <div class="content">${content}</div>
        <footer>
          <p>Automatic analysis by Wardbeat. ${DISCLAIMER}.</p>
          <p>Page ${index + 1} of ${all.length}</p>
        </footer>
      </div>`,
  );
  return html`<article class="sheets">${pages}</article>`;
}

/** A file that needs no other, and can load none. */
export function documentOf(title: string, pages: Markup): string {
  const head = html`<meta charset="utf-8" />
    <meta name="viewport" content="width=820" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
    <title>${title}</title>`;
  const style = `body { margin: 0; } @media screen { body { padding: 4mm; background: #e8e8e8; } }${PAGE_STYLE}`;
  return `<!doctype html>\n<html lang="en"><head>${head.html}<style>${style}</style></head><body><main>${pages.html}</main></body></html>\n`;
}
