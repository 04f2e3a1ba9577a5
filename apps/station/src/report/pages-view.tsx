import { documentOf } from '@wardbeat/report';
import { ArrowLeft, Download, Printer } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { isReviewOnly } from '../state/session';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { saveFile } from '../ui/save-file';
import { usePrintedPages } from './printing';

interface PagesViewProps {
  title: string;
  fileName: string;
  /** From `pagesOf`; undefined while they load. */
  pages?: string;
  problem?: string;
  back: { link: string; text: string };
  /** More controls. */
  children: ComponentChildren;
}

/** Pages as they will print. */
export function PagesView({ title, fileName, pages, problem, back, children }: PagesViewProps): JSX.Element {
  usePrintedPages(() => pages);
  const save = (html: string): void =>
    saveFile(new Blob([documentOf(title, { html })], { type: 'text/html' }), fileName);
  return (
    <div class="report-view scrolls">
      <div class="row wraps report-toolbar">
        <a class="button" href={back.link}>
          <ArrowLeft /> {back.text}
        </a>
        <span class="row wraps push-right">{children}</span>
        <Button icon={Download} disabled={!pages} onClick={() => pages && save(pages)}>
          Save
        </Button>
        <Button icon={Printer} look="primary" disabled={!pages} onClick={() => print()}>
          Print
        </Button>
      </div>
      {!isReviewOnly.value && (
        <p class="report-toolbar soft">
          While the print dialog is open, this screen shows and sounds no alarms.
        </p>
      )}
      <Loaded resource={{ problem, value: pages }}>
        {(html) => <div dangerouslySetInnerHTML={{ __html: html }} />}
      </Loaded>
    </div>
  );
}
