import { PAGE_STYLE } from '@wardbeat/report';
import { useEffect, useRef } from 'preact/hooks';

// The content security policy allows no style element.
const pageStyle = new CSSStyleSheet();
pageStyle.replaceSync(PAGE_STYLE);
document.adoptedStyleSheets.push(pageStyle);

/** While its component is on screen, the browser prints these pages in place of the station. */
export function usePrintedPages(pagesHtml: () => string | undefined): void {
  const current = useRef(pagesHtml);
  current.current = pagesHtml;
  useEffect(() => {
    const printed = Object.assign(document.createElement('div'), { className: 'printed' });
    const show = (): void => {
      printed.innerHTML = current.current() ?? '';
      if (printed.hasChildNodes()) document.body.append(printed);
    };
    const hide = (): void => printed.remove();
    addEventListener('beforeprint', show);
    addEventListener('afterprint', hide);
    return () => {
      hide();
      removeEventListener('beforeprint', show);
      removeEventListener('afterprint', hide);
    };
  }, []);
}
